/**
 * The vertical displacement of the surface of an elastic half-space by uniform slip on a rectangle: equations (25),
 * (26), (28) and (29) of Okada (1985), with a Poisson's ratio of 1/4.
 */

/** Lengths are in metres and angles in degrees. The fault dips to the right of its strike. */
export interface Fault {
  /** Clockwise from north. */
  readonly strike: number;
  readonly dip: number;
  /** 90 is a thrust, and 0 left-lateral. */
  readonly rake: number;
  readonly slip: number;
  readonly length: number;
  readonly width: number;
  /** Of the lower edge. */
  readonly bottom: number;
}

/** μ / (λ + μ) */
const SOFTNESS = 0.5;

/** A fault whose dip has a smaller cosine is taken as vertical, and a length below this share of it as zero. */
const TINY = 1e-9;

const RADIAN = Math.PI / 180;

/** Takes the distances east and north of the point above the middle of the lower edge. */
export function okada({
  strike,
  dip,
  rake,
  slip,
  length,
  width,
  bottom,
}: Fault): (east: number, north: number) => number {
  const [sin, cos] = [Math.sin(dip * RADIAN), Math.cos(dip * RADIAN)];
  const [alongStrike, upDip] = [Math.cos(rake * RADIAN), Math.sin(rake * RADIAN)].map(
    (share) => (-share * slip) / (2 * Math.PI),
  );
  const [eastward, northward] = [Math.sin(strike * RADIAN), Math.cos(strike * RADIAN)];
  const nothing = TINY * length;

  const atCorner = (xi: number, eta: number, q: number): number => {
    const r = Math.sqrt(xi * xi + eta * eta + q * q);
    if (r < nothing) return 0;
    const x = Math.sqrt(xi * xi + q * q);
    const d = eta * sin - q * cos;
    const overEta = r + eta > nothing ? 1 / (r + eta) : 0;
    const overXi = r + xi > nothing ? 1 / (r + xi) : 0;
    const logEta = r + eta > nothing ? Math.log(r + eta) : -Math.log(r - eta);
    const i4 = cos > 1e3 * TINY ? (SOFTNESS / cos) * (Math.log(r + d) - sin * logEta) : (-SOFTNESS * q) / (r + d);
    const i5Cos =
      Math.abs(xi) < nothing || cos <= 1e3 * TINY
        ? 0
        : 2 * SOFTNESS * Math.atan((eta * (x + q * cos) + x * (r + x) * sin) / (xi * (r + x) * cos));
    const angle = Math.abs(q) < nothing ? 0 : Math.atan((xi * eta) / (q * r));
    return (
      alongStrike * (((d * q) / r + q * sin) * overEta + i4 * sin) +
      upDip * (((d * q) / r) * overXi + sin * (angle - i5Cos))
    );
  };

  return (east, north) => {
    const x = east * eastward + north * northward + length / 2;
    const y = north * eastward - east * northward;
    const [p, q] = [y * cos + bottom * sin, y * sin - bottom * cos];
    return (
      atCorner(x, p, q) - atCorner(x, p - width, q) - atCorner(x - length, p, q) + atCorner(x - length, p - width, q)
    );
  };
}
