# A periodic wave runs up and down a plane beach, against Carrier and Greenspan's exact solution (1D)
# Johns' (1982) tsunami, as set up by Mungkasi and Roberts (2011). It runs up 4.091 m. For their large wave, which runs
# up 112.5 m: --set constants.amplitude=5 --set constants.period=3600 --set domain.interval.1=65000
constants: { length: 50000, depth: 500, period: 900, amplitude: 1, periods: 3 }
domain: { interval: [0, 55000] }
nodes: { spacing: 100 }
exact:
  name: carrier-greenspan
  shoreline: length
  slope: depth / length
  depth: depth
  amplitude: amplitude
  period: period
bed: exact
initial: exact
boundaries:
  west: { type: state, surface: exact, u: exact, v: exact }
time: { end: periods * period }
output: { every: period / 16 }
