# A dam breaks over a wet bed, against Stoker's exact solution (1D)
# As set up by Jakeman (2006), with 400 nodes. --set constants.right=0 gives Ritter's dry bed.
constants: { dam: 1000, left: 10, right: 5 }
domain: { interval: [0, 2000] }
nodes: { spacing: 2000 / 399 }
bed: 0
initial: { surface: "x < dam ? left : right" }
time: { end: 30 }
output: { every: 1 }
exact: { name: dam-break, at: dam, left: left, right: right }
