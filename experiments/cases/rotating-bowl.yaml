# A plane surface is let go in a rotating parabolic bowl, against Ball's exact solution
# Ball (1963), as set up by Sielecki and Wurtele (1970), with half their amplitude.
constants:
  radius: 14000
  depth: 10
  f: 1.0e-3
  start: 3400 # where the water's centre begins
  mean: sqrt(2 * g * depth / radius^2 + f^2 / 4)
  fast: mean + f / 2
  slow: mean - f / 2
  A: start * slow / (2 * mean)
  B: start * fast / (2 * mean)
domain: { box: [-19000, -19000, 19000, 19000] }
nodes: { spacing: 500 }
bed: depth * ((x^2 + y^2) / radius^2 - 1)
coriolis: f
initial: &ball
  surface: >-
    depth / radius^2 * (2 * x * (A * cos(fast * t) + B * cos(slow * t))
    + 2 * y * (B * sin(slow * t) - A * sin(fast * t)) - A^2 - B^2 - 2 * A * B * cos(2 * mean * t))
  u: -A * fast * sin(fast * t) - B * slow * sin(slow * t)
  v: B * slow * cos(slow * t) - A * fast * cos(fast * t)
time: { end: 9000 }
output: { every: 250 }
exact: *ball
