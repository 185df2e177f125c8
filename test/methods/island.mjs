const box = { domain: { box: [0, 0, 4, 3] }, nodes: { spacing: 0.12, layout: "scattered" } };
export const island = { ...box, bed: "-0.3 + 0.6 * exp(-3 * ((x - 2)^2 + (y - 1.4)^2)) + 0.01 * sin(9 * x)" };
export const flood = { ...island, initial: { surface: "x < 1 ? 0.3 : -9" }, time: { end: 3 } };
