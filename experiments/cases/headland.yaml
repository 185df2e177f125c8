# A piston sends a long wave onto a headland
# Birknes and Pedersen (2006), section 4.2, in units of the depth. Their run-up is 0.205 at the tip and 0.230 at the
# walls. The text gives no plan of the tank: a width of 1 is assumed, and a length that gives their timing. The
# rounding of the beach's toe, 0.026 long, is left out.
gravity: 1
constants: { top: 0.05, stroke: 3, slope: tan(37.5 * pi / 180), B: 0.1, r: 0.25 }
domain: { box: [-2, -0.5, 0.6, 0.5] }
nodes: { spacing: "min(0.04, 0.013 + 0.03 * max(0, -0.3 - x))" }
bed: max(-1, slope * (x + B * exp(-(y / r)^2)))
initial: { surface: 0 }
boundaries:
  west: { type: piston, velocity: "t < stroke ? top * sin(pi * t / stroke)^2 : 0" }
method: pfem
time: { end: 6 }
output:
  every: 0.1
  runup: { tip: [-0.2, -0.03, 0.6, 0.03] }
