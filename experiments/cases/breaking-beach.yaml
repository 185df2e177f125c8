# A high solitary wave breaks and runs up a laboratory beach (1D)
# Synolakis (1987), in units of the depth d and of sqrt(d / g). Manning's n is that of glass and smooth metal.
gravity: 1
constants:
  H: 0.3
  d: 0.3 # m: the friction of laboratory-beach, though this wave was made in 0.15 m of water
  n: 0.01 # in SI units
  toe: 19.85
  k: sqrt(3 * H / 4)
  crest: toe + acosh(sqrt(20)) / k
domain: { interval: [-15, 50] }
nodes: { spacing: 0.025 }
bed: -min(1, x / toe)
initial:
  surface: H * sech(k * (x - crest))^2
  u: -H * sech(k * (x - crest))^2
boundaries: { east: open }
friction: { manning: n * sqrt(9.81) / d^(1 / 6) }
time: { end: 60 }
output: { every: 1 }
measured:
  credit: Synolakis (1987), Caltech
  runup: 0.551 # at H = 0.298
  profiles:
    - { time: 15, data: simple_beach/profs/Case0_3.t=15 }
    - { time: 20, data: simple_beach/profs/Case0_3.t=20 }
    - { time: 25, data: simple_beach/profs/Case0_3.t=25 }
    - { time: 30, data: simple_beach/profs/Case0_3.t=30 }
