# `monai` at the settings of Brecht and others (2017), with their RBF-FD
# Their section 4.2.3. Their step of 0.01 s is too long for the upwind scheme, which keeps the boundary here.
domain: { box: [0, 0, 5.488, 3.402] }
nodes: { spacing: 0.014, layout: grid }
bed: { data: monai/Benchmark_2_Bathymetry.txt, positive: down }
initial: { surface: 0 }
boundaries:
  west: { type: level, surface: { data: monai/Benchmark_2_input.txt }, until: 22.5 }
  default: wall
method: rbf-fd:paper
time: { end: 25 }
output:
  every: 0.5
  gaugeEvery: 0.05
  gauges: { g5: [4.521, 1.196], g7: [4.521, 1.696], g9: [4.521, 2.196] }
  runup: { gully: [4.9, 1.7, 5.3, 2.06] }
  wetDepth: 1.0e-3
measured:
  credit: Matsuyama and Tanaka (2001), CRIEPI
  window: [10, 25]
  gauges: # in centimetres
    g5: { data: monai/output_ch5-7-9.txt, column: ch5, scale: 0.01 }
    g7: { data: monai/output_ch5-7-9.txt, column: ch7, scale: 0.01 }
    g9: { data: monai/output_ch5-7-9.txt, column: ch9, scale: 0.01 }
  regions: { gully: 0.0896 } # the mean of six runs
