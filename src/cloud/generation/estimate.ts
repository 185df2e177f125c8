/** Counts nodes without making them, so that a cloud that would not fit is refused at once. */
import type { Domain } from "../geometry/domain.js";
import type { Outline } from "../geometry/outline.js";
import { lengthOf, pointAlong } from "../geometry/polygon.js";
import type { LocalSpacing } from "./draft.js";
import { seededRandom } from "./random.js";

/** Samples along each side of the domain. */
const SAMPLES = 200;

/** A cell is split while the spacing in it varies by more than this factor. */
const VARIATION = 1.3;

/** A level with more cells than this is counted from a random few of them. */
const MAX_CELLS = 20_000;

/** Halvings after which a cell is below the round-off of its coordinates. */
const LEVELS = 40;

/** The integral of 1 / spacing along a line. */
function gapsAlong(length: number, spacingAt: (fraction: number) => number, samples: number): number {
  let sum = 0;
  for (let k = 0; k < samples; k++) sum += length / samples / spacingAt((k + 0.5) / samples);
  return sum;
}

/** The integral of 1 / spacing², level by level, which finds a narrow band of fine nodes along a shore. */
function squaresInside(outline: Outline, width: number, height: number, spacing: LocalSpacing): number {
  let [dx, dy] = [(2 * width) / SAMPLES, (2 * height) / SAMPLES];
  const side = SAMPLES / 2;
  let cells = Array.from({ length: side ** 2 }, (_, k) => [(k % side) * dx, Math.floor(k / side) * dy]);
  const random = seededRandom(1);
  let [sum, standsFor] = [0, 1];
  for (let level = 1; cells.length > 0; level++) {
    const fraction = Math.min(1, MAX_CELLS / cells.length);
    cells = cells.filter(() => random() < fraction);
    standsFor /= fraction;
    [dx, dy] = [dx / 2, dy / 2];
    cells = cells.flatMap(([x, y]) => {
      const quarters = [0, 1, 2, 3].map((k) => [x + (k & 1) * dx, y + (k >> 1) * dy]);
      const inside = quarters.filter(([qx, qy]) => outline.encloses(qx + dx / 2, qy + dy / 2));
      const spacings = inside.map(([qx, qy]) => spacing(qx + dx / 2, qy + dy / 2));
      const finest = Math.min(...spacings);
      if (level < LEVELS && Math.max(...spacings) > VARIATION * finest && Math.max(dx, dy) > finest) return quarters;
      for (const value of spacings) sum += (standsFor * dx * dy) / value ** 2;
      return [];
    });
  }
  return sum;
}

export function countNodes(domain: Domain, spacing: LocalSpacing, isUniform: boolean, isGrid: boolean): number {
  const [x0, y0, x1, y1] = domain.bounds;
  const [width, height] = [x1 - x0, y1 - y0];
  const { outline } = domain;
  if (!outline) return 1 + gapsAlong(width, (fraction) => spacing(fraction * width, 0), isUniform ? 1 : SAMPLES ** 2);
  const squares = isUniform ? domain.measure / spacing(0, 0) ** 2 : squaresInside(outline, width, height, spacing);
  let around = 0;
  for (const edge of outline.edges) {
    const samples = Math.ceil((SAMPLES * lengthOf(edge)) / Math.max(width, height));
    around += gapsAlong(lengthOf(edge), (fraction) => spacing(...pointAlong(edge, fraction)), samples);
  }
  return squares / (isGrid ? 1 : Math.sqrt(3) / 2) + around / 2;
}
