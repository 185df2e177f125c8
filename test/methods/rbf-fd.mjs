export const method = "rbf-fd";
export const LINE = { domain: { interval: [0, 1] }, nodes: { spacing: 1 / 49 } };
