# A small standing wave in a walled box, against the linear solution
# No polynomial holds it, so `converge` shows a scheme's order up to the walls. It also fits periodic sides:
# --set boundaries.default=periodic --set constants.n=4
gravity: 1
constants: { m: 2, n: 3, period: "2 / hypot(m, n)" } # half wavelengths across the box, in x and in y
domain: { box: [0, 0, 1, 1] }
nodes: { spacing: 0.025, layout: scattered, seed: 5 }
exact: { name: standing-wave, depth: 1, amplitude: 1.0e-8, wavenumbers: [m * pi, n * pi] }
bed: exact
initial: exact
method: { name: rbf-fd, degree: 4 }
time: { end: 5.1 * period }
output: { every: 0.3 * period }
