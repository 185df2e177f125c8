const BITS = 24;

/** The order in which a Hilbert curve over the square [0, size]² visits the points, so that neighbours share a cache. */
export function hilbertOrder(points: ArrayLike<number>, size: number): Uint32Array {
  const count = points.length / 2;
  const scale = (2 ** BITS - 1) / size;
  const keys = new Float64Array(count);
  for (let i = 0; i < count; i++) {
    keys[i] = distanceAlongCurve(Math.round(points[2 * i] * scale), Math.round(points[2 * i + 1] * scale));
  }
  return Uint32Array.from(keys.keys()).sort((a, b) => keys[a] - keys[b]);
}

function distanceAlongCurve(column: number, row: number): number {
  let [x, y, distance] = [column, row, 0];
  for (let bit = BITS - 1; bit >= 0; bit--) {
    const east = (x >> bit) & 1;
    const north = (y >> bit) & 1;
    distance = 4 * distance + ((3 * east) ^ north);
    // The curve runs through the southern quadrants transposed, and through the south-eastern one also reversed.
    if (north === 0) {
      const swapped = x ^ -east;
      x = y ^ -east;
      y = swapped;
    }
  }
  return distance;
}
