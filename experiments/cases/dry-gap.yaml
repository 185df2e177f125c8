# Two streams part and leave the bed dry between them, against the exact solution (1D)
# As set up by Vater, Beisiegel and Behrens (2015), with 400 nodes. The gap's edges move at 14.01 and 20.19 m/s.
constants: { left: 5, right: 10, speed: 40 }
domain: { interval: [-200, 400] }
nodes: { spacing: 600 / 399 }
exact: { name: dry-gap, at: 0, left: left, right: right, rightVelocity: speed }
bed: exact
initial: exact
boundaries: { default: open }
time: { end: 6 }
output: { every: 0.25 }
