# Water drawn down at a beach is let go, against Carrier and Greenspan's exact solution (1D)
# Carrier and Greenspan (1958), in their units, with the height of Sielecki and Wurtele (1970). The shoreline rises to
# 0.2315 at t = 1.82 and settles at 0.2. A height of 0.212 would break.
gravity: 1
constants: { height: 0.2 }
domain: { interval: [-4, 0.4] }
nodes: { spacing: 0.005 }
exact: { name: carrier-greenspan-transient, slope: 1, depth: 1, height: height }
bed: exact
initial: exact
boundaries:
  west: { type: state, surface: exact, u: exact, v: exact }
time: { end: 4 }
output: { every: 0.125 }
