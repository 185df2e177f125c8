# A low solitary wave runs up a laboratory beach (1D)
# Synolakis (1987), in units of the depth d and of sqrt(d / g). Manning's n is that of glass and smooth metal.
gravity: 1
constants:
  H: 0.0185
  d: 0.3 # m
  n: 0.01 # in SI units
  toe: 19.85
  k: sqrt(3 * H / 4)
  crest: toe + acosh(sqrt(20)) / k
domain: { interval: [-5, 80] }
nodes: { spacing: 0.025 }
bed: -min(1, x / toe)
initial:
  surface: H * sech(k * (x - crest))^2
  u: -H * sech(k * (x - crest))^2
boundaries: { east: open }
friction: { manning: n * sqrt(9.81) / d^(1 / 6) }
time: { end: 80 }
output: { every: 1 }
measured:
  credit: Synolakis (1987), Caltech
  runup: 0.0758 # the mean of the four runs at H = 0.018 and 0.019
  profiles:
    - { time: 30, data: simple_beach/profs/Case0_0185.t=30 }
    - { time: 40, data: simple_beach/profs/Case0_0185.t=40 }
    - { time: 50, data: simple_beach/profs/Case0_0185.t=50 }
    - { time: 60, data: simple_beach/profs/Case0_0185.t=60 }
    - { time: 70, data: simple_beach/profs/Case0_0185.t=70 }
