# A small wave rocks in a round basin, against the linear solution
# The mode with two level diameters and one level circle. `converge` shows a scheme's order at a curved wall.
gravity: 1
constants: { period: pi / 6.706133 }
domain: { circle: [0, 0, 0.5] }
nodes: { spacing: 0.022, layout: scattered, seed: 5 }
exact: { name: bessel-mode, depth: 1, amplitude: 1.0e-8, radius: 0.5, diameters: 2, root: 2 }
bed: exact
initial: exact
method: { name: rbf-fd, degree: 4 }
time: { end: 5.1 * period }
output: { every: 0.3 * period }
