# A leading-depression wave runs up a 1:10 beach (1D)
# Carrier, Wu and Yeh (2003). The analytic run-up is 16.4 m. The published initial surface ends at the still
# shoreline, and is held level beyond it.
domain: { interval: [-500, 50000] }
nodes: { spacing: "min(20, 2 + 0.01 * max(0, x))" }
bed: -x / 10
initial: { surface: { data: plane_beach_cwy/initial_condition.txt, outside: hold } }
time: { end: 280 }
output: { every: 5 }
