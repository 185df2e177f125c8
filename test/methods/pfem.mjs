export const method = "pfem";
export const box = { box: [0, 0, 4, 3] };
export const floor = { method, domain: box, nodes: { spacing: 0.06 } };

export const BEDS = {
  island: "-0.3 + 0.6 * exp(-3 * ((x - 2)^2 + (y - 1.4)^2))",
  beach: "-0.3 + 0.147 * x + 0.03 * y",
  cliff: "hypot(x - 2, y - 1.4) < 0.7 ? 0.1 : -0.3",
  "unresolved shore": "-0.3 + 0.2 * x + 0.02 * sin(40 * x) * cos(31 * y)",
};
