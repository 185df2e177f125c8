# A plane surface sloshes in half of a parabolic basin, against Thacker's exact solution
# Birknes and Pedersen (2006), section 3.1, with about as many particles as their 547.
gravity: 1
constants: { a: 0.5, omega: sqrt(2), period: 2 * pi / omega }
domain: { box: [-1.7, 0, 1.7, 1.2] }
nodes: { spacing: 0.06 }
bed: x^2 + y^2 - 1
initial: &thacker
  surface: 2 * a * cos(omega * t) * (x - a * cos(omega * t) / 2)
  u: -a * omega * sin(omega * t)
method: pfem
time: { end: period }
output: { every: period / 16 }
exact: *thacker
