# A dam breaks in a channel, against Stoker's exact solution
# Ortega, Oñate, Idelsohn and Buachart (2011), section 6.1, with about their 3,000 nodes.
domain: { box: [0, 0, 1, 0.5] }
nodes: { spacing: 1 / 77, layout: grid }
bed: 0
initial: { surface: "x < 0.5 ? 1 : 0.1" }
time: { end: 0.08 }
output: { every: 0.01 }
exact: { name: dam-break, at: 0.5, left: 1, right: 0.1 }
