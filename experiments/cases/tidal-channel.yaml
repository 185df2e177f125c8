# A tide runs up a closed channel with linear friction, against the linear solution of Lynch and Gray (1978)
# Ortega, Oñate, Idelsohn and Buachart (2011), section 6.2. They start from rest and wait; this starts in the periodic
# state, and ends at their phase of 270°. The solution is exact only as the amplitude vanishes.
constants:
  amplitude: 0.1
  length: 880000
  depth: 10
  tau: 5.0e-5
  period: 12.4 * 3600
  omega: 2 * pi / period
domain: { box: [0, 0, 880000, 176000] }
nodes: { spacing: length / 100 }
exact: { name: tidal-channel, amplitude: amplitude, period: period, depth: depth, length: length, friction: tau }
bed: exact
initial: exact
boundaries:
  west: { type: level, surface: amplitude * sin(omega * t) }
friction: { linear: tau }
time: { end: 2.75 * period }
output: { every: period / 12 }
