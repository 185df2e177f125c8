# A viscous stream leaves a step behind, and meets the wall again
# Ortega, Oñate, Idelsohn and Buachart (2011), section 6.3: Reynolds number 73, reattachment 3.95 m after the step.
# The text lacks the width: 2 m before the step and 3 m after it are assumed. The cloud is as coarse as theirs;
# on a finer one the eddy is longer.
domain:
  polygon: [[0, 1], [12, 1], [12, 0], [25, 0], [25, 3], [0, 3]]
nodes: { spacing: 0.22 }
bed: 0
initial: { surface: 1, u: "x < 12 ? 0.5 : 1 / 3" }
boundaries:
  west: { type: discharge, rate: 1 }
  east: { type: level, surface: 1 }
  default: { type: wall, slip: false }
viscosity: 0.00685
time: { end: 300 }
output: { every: 10 }
