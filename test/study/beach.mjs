import { scratch } from "../support/index.mjs";

const BEACH = `
domain: { interval: [0, 40] }
nodes: { spacing: 0.5 }
bed: { file: bed.txt }
initial: { surface: 0.05 * exp(-(x / 5)^2) }
time: { end: 20 }
output: { gauges: { mid: 20 } }`;
export const withBeach = (text = BEACH) => scratch({ "beach.yaml": text, "bed.txt": "0 -1\n40 0.3\n" });
