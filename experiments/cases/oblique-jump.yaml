# A wall turns a supercritical stream, and the cloud finds the jump
# Ortega, Oñate, Idelsohn and Buachart (2011), section 6.5, from about their 395 nodes. Behind a jump at 30° the depth
# is 1.5 m and the speed 7.956 m/s (Alcrudo and García-Navarro, 1993). The wall turns at x = 10.
domain:
  polygon: [[0, 0], [10, 0], [40, 4.724706], [40, 30], [0, 30]] # 30 tan 8.95°
nodes: { spacing: 1.87, layout: scattered }
adapt: { levels: 3 }
exact: { name: oblique-jump, depth: 1, speed: 8.57, corner: [10, 0], angle: atan(4.724706 / 30) }
bed: 0
initial: { surface: 1, u: 8.57 }
boundaries:
  west: { type: state, surface: 1, u: 8.57 }
  east: open
time: { end: 20 }
output: { every: 1, fields: [curvature] }
