# A solitary wave runs up a plane beach (1D)
# Synolakis (1987), in units of the depth and of sqrt(depth / g). His analytic profiles reach 0.0909 at H = 0.019.
gravity: 1
constants:
  H: 0.019
  toe: 19.85
  k: sqrt(3 * H / 4)
  crest: toe + acosh(sqrt(20)) / k
domain: { interval: [-5, 100] }
nodes: { spacing: 0.025 }
exact: # a higher wave breaks as it runs up
  { name: synolakis, height: H, depth: 1, slope: -1 / toe, crest: crest, when: H < 0.818 / toe^(10 / 9) }
bed: -min(1, x / toe)
initial:
  surface: H * sech(k * (x - crest))^2
  u: -H * sech(k * (x - crest))^2
boundaries: { east: open }
time: { end: 80 }
output:
  every: 5
  gaugeEvery: 0.1
  gauges: { shore: 0.25, slope: 9.95 }
