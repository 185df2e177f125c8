# The wave of `plane-beach` at the settings of Brecht and others (2017), with their RBF-FD (1D)
# Their section 4.1.3. The analytic run-up is 16.4 m.
domain: { interval: [-500, 50000] }
nodes: { spacing: 20 }
bed: -x / 10
initial: { surface: { data: plane_beach_cwy/initial_condition.txt, outside: hold } }
method: { name: rbf-fd, preset: paper, dryDepth: 0.1 }
time: { end: 220, step: 0.025 }
output: { every: 5 }
