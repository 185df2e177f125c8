# A wave enters a bay: a small case to start your own from
# Units are metres and seconds. `strandline check FILE` tries a case without running it.
constants: { height: 1, period: 60 } # usable in every expression
domain: { box: [0, 0, 1100, 500] } # xmin, ymin, xmax, ymax; or interval: [a, b]; or polygon: [[x, y], ...]
nodes: { spacing: 6, layout: hex } # grid, hex or scattered; the spacing may depend on x, y and bed
bed: -15 + x / 50 + 2 * cos(2 * pi * y / 500) # or { file: bed.asc }, or { file: bed.xyz, positive: down }
initial: { surface: 0 } # dry wherever this is below the bed
boundaries: # wall, open, wave, level, discharge, state, piston or periodic
  west: { type: wave, surface: height * sin(pi * t / period)^2, until: period } # or surface: { file: wave.txt }
  default: wall
friction: { manning: 0.025 }
method: fpm
time: { end: 240 }
output:
  every: 5 # frames
  gaugeEvery: 0.5
  gauges: { mouth: [400, 250], head: [800, 250] }
  runup: { bay: [700, 150, 1100, 350] } # boxes or polygons
