# The Maule earthquake of 27 February 2010 sends a tsunami across the Pacific
# One fault from an early inversion by the USGS, on ETOPO's relief. DART buoy 32412 saw a crest of 0.235 m at 11,760 s.
crs: EPSG:4326
domain: { box: [-100, -45, -68, -8] }
nodes: # 5 km within 2° of the line from the fault to the buoy, and up to 50 km elsewhere
  spacing: min(50000, 5000 + 10000 * max(0, abs(0.74 * (x + 73) + 0.56 * (y + 35.8)) - 2, y + 17.5))
bed: { data: chile2010/etopo10min120W60W60S0S.asc }
source:
  reference: top-centre
  unit: km
  faults:
    - { x: -72.668, y: -35.826, depth: 35, strike: 16, dip: 14, rake: 104, slip: 15, length: 450, width: 100 }
boundaries: { default: open }
friction: { manning: 0.025 }
time: { end: 4.5 * 3600 }
output:
  every: 600
  gaugeEvery: 30
  gauges: { dart32412: [-86.392, -17.975] }
measured:
  credit: NOAA's DART buoy 32412, with the tide taken out by the Clawpack team
  window: [9000, 16200] # before it, the record is shaken by the earthquake itself
  gauges: { dart32412: { data: chile2010/32412_notide.txt } }
