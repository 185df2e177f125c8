# A solitary wave crosses three slopes and meets a wall (1D)
# Case A of Briggs and others (1995), a model of Revere Beach. The record of gauge 4, which starts at 265 s, drives it
# until the reflection comes back. The laboratory saw 0.0274 m of run-up on the wall.
domain: { interval: [12.64, 23.23] }
nodes: { spacing: 0.01 }
bed: -0.218 + min(max(x - 15.04, 0), 4.36) / 53 + min(max(x - 19.4, 0), 2.93) / 150 + max(x - 22.33, 0) / 13
boundaries:
  west: { type: level, surface: { data: composite_beach/ts3a.txt, column: 2, shift: -265 }, until: 10 }
time: { end: 30 }
output:
  every: 0.25
  gaugeEvery: 0.05
  gauges: { g5: 15.04, g6: 17.22, g7: 19.4, g8: 20.86, g9: 22.33, g10: 22.8, wall: 23.23 }
measured:
  credit: Briggs and others (1995), US Army Corps of Engineers
  gauges:
    g5: { data: composite_beach/ts3a.txt, column: 3, shift: -265 }
    g6: { data: composite_beach/ts3a.txt, column: 4, shift: -265 }
    g7: { data: composite_beach/ts3a.txt, column: 5, shift: -265 }
    g8: { data: composite_beach/ts3a.txt, column: 6, shift: -265 }
    g9: { data: composite_beach/ts3a.txt, column: 7, shift: -265 }
    g10: { data: composite_beach/ts3a.txt, column: 8, shift: -265 }
