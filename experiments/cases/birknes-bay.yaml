# `bay-with-hill` at the coarse settings of Birknes and Pedersen (2006), with their PFEM
# Their Table I, to the last time that they show. Their run-up is 0.228. Their step of 0.0071 is above our bound for
# stability from t = 3.98, so the step is chosen here.
gravity: 1
constants: { top: 0.05, stroke: 3, slope: tan(37.5 * pi / 180), B: -0.1, r: 0.25, hill: 0.3, radius: 0.15 }
domain: { box: [-2, -0.5, 0.6, 0.5] }
nodes: { spacing: 0.023 }
bed: >-
  max(-1, slope * (x + B * exp(-(y / r)^2)))
  + hill * exp(-4 * ((x - 0.1)^2 + y^2) / radius^2)
initial: { surface: 0 }
boundaries:
  west: { type: piston, velocity: "t < stroke ? top * sin(pi * t / stroke)^2 : 0" }
method: { name: pfem, preset: paper, diffusion: 1.0e-3, alpha: 2 }
time: { end: 5.1 }
output: { every: 0.1 }
