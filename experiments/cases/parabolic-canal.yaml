# A plane surface rocks in a parabolic canal, against Thacker's exact solution (1D)
# As set up by Brecht, Bihlo, MacLachlan and Behrens (2017), with 200 nodes.
constants: { h0: 10, a: 3000, B: 5, omega: sqrt(2 * g * h0) / a }
domain: { interval: [-5000, 5000] }
nodes: { spacing: 10000 / 199 }
exact: { name: parabolic-canal, depth: h0, level: h0, radius: a, offset: -B / omega } # B is the top speed
bed: exact
initial: exact
time: { end: 3000 }
output: { every: 50 }
