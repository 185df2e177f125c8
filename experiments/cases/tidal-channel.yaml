# A tide runs up a closed channel with linear friction, against the linear solution of Lynch and Gray (1978)
# Ortega, Oñate, Idelsohn and Buachart (2011), section 6.2. They start from rest and wait; this starts in the periodic
# state, and ends at their phase of 270°. The solution is exact only as the amplitude vanishes.
constants:
  amplitude: 0.1
  length: 880000
  depth: 10
  tau: 5.0e-5
  period: 12.4 * 3600
  omega: 2 * pi / period
  # The surface is the imaginary part of amplitude exp(i omega t) cos(k s) / cos(k length), at s from the closed end,
  # with k = p - i q. The divisor is a + i b.
  size: sqrt(omega * hypot(omega, tau) / (g * depth))
  p: size * cos(atan2(tau, omega) / 2)
  q: size * sin(atan2(tau, omega) / 2)
  a: cos(p * length) * cosh(q * length)
  b: sin(p * length) * sinh(q * length)
  lag: atan2(b, a)
  height: amplitude / hypot(a, b)
  turn: atan2(q, p) - lag
domain: { box: [0, 0, 880000, 176000] }
nodes: { spacing: length / 100 }
bed: -depth
initial: &periodic
  surface: >-
    height * (sin(omega * t - lag) * cos(p * (length - x)) * cosh(q * (length - x))
    + cos(omega * t - lag) * sin(p * (length - x)) * sinh(q * (length - x)))
  u: >-
    height * omega / (depth * size) * (cos(omega * t + turn) * sin(p * (length - x)) * cosh(q * (length - x))
    + sin(omega * t + turn) * cos(p * (length - x)) * sinh(q * (length - x)))
boundaries:
  west: { type: level, surface: amplitude * sin(omega * t) }
friction: { linear: tau }
time: { end: 2.75 * period }
output: { every: period / 12 }
exact: *periodic
