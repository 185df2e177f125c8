# A plane surface circles in a parabolic bowl, against Thacker's exact solution
# Thacker (1981). Spacings of 0.0435 and 0.0216 give 10,000 and 40,000 hexagonal nodes.
constants:
  omega: sqrt(0.2 * g)
  period: 2 * pi / omega
domain: { box: [0, 0, 4, 4] }
nodes: { spacing: 0.0435, layout: hex }
exact: { name: planar-bowl, centre: [2, 2], depth: 0.1, radius: 1, offset: 0.5 }
bed: exact
initial: exact
time: { end: 3 * period }
output: { every: period / 16 }
