# `conical-island-a` at the settings of Brecht and others (2017), with their RBF-FD
# Their section 4.2.2, without friction. Their grid is 0.125 by 0.14 m.
constants:
  d: 0.32 # still depth
  H: 0.045 * d # wave height
  k: sqrt(3 * H / (4 * d^3))
  c: sqrt(g * (d + H))
domain: { box: [5.76, 0, 23, 27.6] } # from the gauges at which the height was measured
nodes: { spacing: 0.13, layout: grid }
bed: -d + min(0.625, max(0, (3.6 - hypot(x - 12.96, y - 13.8)) / 4))
initial: { surface: 0 }
boundaries:
  west: { type: wave, surface: H * sech(k * c * (t - 4))^2 }
  east: open
  default: wall
method: rbf-fd:paper
time: { end: 17, step: 0.02 }
output:
  every: 0.25
  gaugeEvery: 0.04
  gauges: { g6: [9.36, 13.8], g9: [10.36, 13.8], g16: [12.96, 11.22], g22: [15.56, 13.8] }
  runup:
    front: [10, 13.5, 12.96, 14.1]
    lee: [12.96, 13.5, 16, 14.1]
  wetDepth: 1.0e-3
measured:
  credit: Briggs, Synolakis, Harkins and Green (1995); the second run-ups are from Liu and others (1995)
  gauges: # the crest passes x = 5.76 at 28.80 s in the records, and at 4 s here
    g6: { data: conical_island/ts2a.txt, column: g6_m, shift: -24.80, stillUntil: 23 }
    g9: { data: conical_island/ts2a.txt, column: g9_m, shift: -24.80, stillUntil: 23 }
    g16: { data: conical_island/ts2a.txt, column: g16_m, shift: -24.80, stillUntil: 23 }
    g22: { data: conical_island/ts2a.txt, column: g22_m, shift: -24.80, stillUntil: 23 }
  regions: { front: [0.0320, 0.0416], lee: [0.0225, 0.0320] }
