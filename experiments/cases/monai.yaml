# Monai Valley, the 1:400 laboratory model of the 1993 Okushiri tsunami
# Matsuyama and Tanaka (2001), CRIEPI. The laboratory saw 0.080 to 0.100 m of run-up in the gully.
domain: { box: [0, 0, 5.488, 3.402] }
nodes: # finest in the gully; a spacing of 0.015 everywhere gives the usual 96,000 nodes
  spacing: min(0.06, 0.015 + 0.02 * max(0, hypot(x - 5.1, y - 1.88) - 0.3))
  layout: hex
bed: { data: monai/Benchmark_2_Bathymetry.txt, positive: down }
initial: { surface: 0 }
boundaries:
  west: { type: level, surface: { data: monai/Benchmark_2_input.txt } }
  default: wall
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
