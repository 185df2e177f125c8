# A curved surface rises and falls in a parabolic bowl, against Thacker's exact solution
# Thacker (1981), as set up by Mihami, Roeber and Morichon (2022).
constants:
  A: (1 - 0.8^2) / (1 + 0.8^2)
  omega: sqrt(0.8 * g)
  period: 2 * pi / omega
domain: { box: [0, 0, 4, 4] }
nodes: { spacing: 0.0435, layout: hex }
exact: { name: radial-bowl, centre: [2, 2], depth: 0.1, radius: 1, height: 0.1 * (sqrt((1 + A) / (1 - A)) - 1) }
bed: exact
initial: exact
time: { end: 3 * period }
output: { every: period / 16 }
