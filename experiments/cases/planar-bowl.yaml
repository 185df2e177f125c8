# A plane surface circles in a parabolic bowl, against Thacker's exact solution
# Thacker (1981). Spacings of 0.0435 and 0.0216 give 10,000 and 40,000 hexagonal nodes.
constants:
  omega: sqrt(0.2 * g)
  period: 2 * pi / omega
domain: { box: [0, 0, 4, 4] }
nodes: { spacing: 0.0435, layout: hex }
bed: 0.1 * ((x - 2)^2 + (y - 2)^2 - 1)
initial:
  surface: 0.1 * ((x - 2) * cos(omega * t) + (y - 2) * sin(omega * t) - 0.25)
  u: -0.5 * omega * sin(omega * t)
  v: 0.5 * omega * cos(omega * t)
time: { end: 3 * period }
output: { every: period / 16 }
exact: { name: planar-bowl, centre: [2, 2], depth: 0.1, radius: 1, offset: 0.5 }
