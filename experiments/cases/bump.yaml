# Steady flow over a bump, with a hydraulic jump at x = 11.666 m (1D)
# Goutal and Maurel (1997). Set q = 4.42 and tail = 2 for subcritical flow, or q = 1.53 and tail = 0.66 for flow that
# stays supercritical.
constants: { q: 0.18, tail: 0.33 }
domain: { interval: [0, 25] }
nodes: { spacing: 0.125 }
exact: { name: bump, discharge: q, tail: tail, centre: 10, height: 0.2, length: 4, when: q > 0 }
bed: max(0, 0.2 - 0.05 * (x - 10)^2)
initial: { surface: tail }
boundaries:
  west: { type: discharge, rate: q }
  east: { type: level, surface: tail }
time: { end: 600 }
output: { every: 20 }
