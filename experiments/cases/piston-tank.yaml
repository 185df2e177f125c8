# A piston sends a long wave up a plane beach (1D)
# Birknes and Pedersen (2006), section 3.3, in units of the depth and of the slope's length. Their run-up is 0.192.
gravity: 1
constants: { top: 0.05, stroke: 3 } # the piston's top speed, and how long it moves
domain: { interval: [-2.5, 0.4] }
nodes: { spacing: 2.5 / 400 }
bed: max(-1, x)
initial: { surface: 0 }
boundaries:
  west: { type: piston, velocity: "t < stroke ? top * sin(pi * t / stroke)^2 : 0" }
method: pfem
time: { end: 6 }
output:
  every: 0.25
  gaugeEvery: 0.02
  gauges: { toe: -1 }
