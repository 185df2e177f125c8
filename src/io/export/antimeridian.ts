/** RFC 7946 wants shapes cut where they cross 180°. Those that come here run on beyond it, without a jump. */
import { intersection } from "polyclip-ts";

export type Position = [number, number];
export type MultiPolygon = Position[][][];

/** How often a longitude lies around the globe from those between −180° and 180°. */
const turnOf = (longitude: number): number => Math.round(longitude / 360);

const turnedBack = (line: readonly Position[], turn: number): Position[] => line.map(([x, y]) => [x - 360 * turn, y]);

export function cutLine(line: readonly Position[]): Position[][] {
  const parts: Position[][] = [];
  let [part, turn] = [[line[0]], turnOf(line[0][0])];
  for (let k = 1; k < line.length; k++) {
    const [[x0, y0], [x1, y1]] = [line[k - 1], line[k]];
    if (turnOf(x1) !== turn) {
      const meridian = 180 * (turn + turnOf(x1));
      const crossing: Position = [meridian, y0 + ((y1 - y0) * (meridian - x0)) / (x1 - x0)];
      parts.push(turnedBack([...part, crossing], turn));
      [part, turn] = [[crossing], turnOf(x1)];
    }
    part.push(line[k]);
  }
  return [...parts, turnedBack(part, turn)];
}

export function cutPolygons(polygons: MultiPolygon): MultiPolygon {
  const turns = new Set(polygons.flat(2).map(([longitude]) => turnOf(longitude)));
  return [...turns].flatMap((turn) => {
    const [west, east] = [360 * turn - 180, 360 * turn + 180];
    const globe: Position[] = [
      [west, -90],
      [east, -90],
      [east, 90],
      [west, 90],
    ];
    const parts = turns.size === 1 ? polygons : intersection(polygons, [globe]);
    return parts.map((rings) => rings.map((ring) => turnedBack(ring, turn)));
  });
}
