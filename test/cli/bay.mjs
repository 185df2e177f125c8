export const FILES = {
  "bay.yaml": `domain: { box: [0, 0, 10, 4] }
nodes: { spacing: 0.25 }
bed: { file: bed.xyz, positive: down }
boundaries: { west: { type: wave, surface: { file: wave.txt } } }
time: { end: 6 }
output:
  every: 2
  gaugeEvery: 0.5
  gauges: { sea: [1, 2], 'a "dry", place': [9.9, 2] }
  runup: { beach: [5, 0, 10, 4] }
`,
  "bed.xyz": "0 0 1\n10 0 -0.5\n0 4 1\n10 4 -0.5\n",
  "wave.txt": "0 0\n1 0.05\n2 0\n",
};
