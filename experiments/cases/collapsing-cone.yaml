# A quarter of a cone of water collapses on a dry floor; its front must stay circular
# Birknes and Pedersen (2006), section 4.1, with about as many particles as their finest grid.
gravity: 1
domain: { box: [0, 0, 2, 2] }
nodes: { spacing: 0.02 }
bed: 0
initial: { surface: "1 - hypot(x, y)" }
method: pfem
time: { end: 1 }
output: { every: 0.1 }
