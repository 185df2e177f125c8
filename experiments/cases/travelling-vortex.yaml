# A stream carries a vortex once around a periodic box, against the exact solution
# It solves the full equations, so `converge` shows the order of a scheme's advection, across both periodic seams.
gravity: 1
domain: { box: [0, 0, 1, 1] }
nodes: { spacing: 0.02, layout: scattered, seed: 5 }
exact: { name: vortex, depth: 1, speed: 0.25, radius: 0.08, centre: [0.5, 0.5], stream: [0.5, 0.5], repeat: [1, 1] }
bed: exact
initial: exact
boundaries: { default: periodic }
method: { name: rbf-fd, degree: 4 }
time: { end: 2 }
output: { every: 0.125 }
