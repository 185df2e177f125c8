// The wave energy of a column of water, over its density and area. Both compilers read this file.
//
//   e = h |u|² / 2 + g (η² − max(z, 0)²) / 2,   η = z + h,
//
// with the bed z measured from the still level. That is h |u|² / 2 + g h (z + h / 2) less its value at rest, written so
// that nothing cancels: on a 4 km ocean either of those is 10¹¹ times the energy of a 1 cm wave.

export function columnEnergy(bed: number, depth: number, speedSquared: number, gravity: number): number {
  const surface = bed + depth;
  const potential = bed < 0 ? surface * surface : depth * (bed + surface);
  return 0.5 * (depth * speedSquared + gravity * potential);
}
