# A periodic wave runs up a beach between two slanting walls, against Carrier and Greenspan's exact solution
# The last 9 km of `carrier-greenspan`, in a strip 4 km wide that is turned by atan(3/4). `converge` shows a scheme's
# order along a moving shore in 2D.
constants: { period: 900 }
domain:
  polygon: [[0, 0], [7360, 5520], [4960, 8720], [-2400, 3200]]
  edges: { sea: 3, banks: [0, 1, 2] }
nodes: { spacing: 160, layout: scattered }
exact:
  name: carrier-greenspan-strip
  angle: atan(3 / 4) * 180 / pi
  width: 4000
  shoreline: 8000
  slope: 0.01
  depth: 500
  amplitude: 1
  period: period
bed: exact
initial: exact
boundaries:
  sea: { type: state, surface: exact, u: exact, v: exact }
method: rbf-fd
time: { end: period }
output: { every: period / 16 }
