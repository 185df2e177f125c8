# A piston sends a long wave into a bay, where the water closes behind a hill
# Birknes and Pedersen (2006), section 4.2, in units of the depth. Their run-up is 0.228. The tank is assumed as for
# the headland, and the hill to rise from the bed at the head of the bay.
gravity: 1
constants: { top: 0.05, stroke: 3, slope: tan(37.5 * pi / 180), B: -0.1, r: 0.25, hill: 0.3, radius: 0.15 }
domain: { box: [-2, -0.5, 0.6, 0.5] }
nodes: { spacing: "min(0.04, 0.013 + 0.03 * max(0, -0.3 - x))" }
bed: >-
  max(-1, slope * (x + B * exp(-(y / r)^2)))
  + hill * exp(-4 * ((x - 0.1)^2 + y^2) / radius^2)
initial: { surface: 0 }
boundaries:
  west: { type: piston, velocity: "t < stroke ? top * sin(pi * t / stroke)^2 : 0" }
method: pfem
time: { end: 5.5 } # later, two eddies beside the hill spin their cores dry
output: { every: 0.1 }
