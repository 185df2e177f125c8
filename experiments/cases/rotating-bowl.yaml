# A plane surface is let go in a rotating parabolic bowl, against Ball's exact solution
# Ball (1963), as set up by Sielecki and Wurtele (1970), with half their amplitude.
constants:
  radius: 14000
  depth: 10
  f: 1.0e-3
  start: 3400 # where the water's centre begins
domain: { box: [-19000, -19000, 19000, 19000] }
nodes: { spacing: 500 }
exact: { name: rotating-bowl, depth: depth, radius: radius, offset: start, coriolis: f }
bed: exact
initial: exact
coriolis: f
time: { end: 9000 }
output: { every: 250 }
