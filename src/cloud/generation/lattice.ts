import type { Outline } from "../geometry/outline.js";
import { lengthOf } from "../geometry/polygon.js";
import { Draft, evenStops } from "./draft.js";

/** Lattice nodes nearer to the boundary than this many spacings are left out: their small cells would set the step. */
const CLEARANCE = 0.6;

/** A square or hexagonal lattice, stretched slightly so that whole rows and columns fill the bounding box. */
export function layLattice(
  outline: Outline,
  [width, height]: readonly [number, number],
  spacing: number,
  layout: "grid" | "hex",
  shift: () => number,
): Draft {
  const columns = Math.max(1, Math.round(width / spacing));
  // An even number of hexagonal rows makes north match south.
  const rows =
    layout === "grid"
      ? Math.max(1, Math.round(height / spacing))
      : 2 * Math.max(1, Math.round(height / (spacing * Math.sqrt(3))));
  const [dx, dy] = [width / columns, height / rows];

  const draft = new Draft();
  for (const ring of outline.rings) {
    draft.addRing(ring, (edge) => {
      const pitch = edge.ax === edge.bx ? dy : edge.ay === edge.by ? dx : spacing;
      return evenStops(Math.round(lengthOf(edge) / pitch));
    });
  }
  const isClear = (x: number, y: number, clearance: number): boolean =>
    outline.edgesNear(x, y, clearance).length === 0 && outline.encloses(x, y);
  const clearance = CLEARANCE * Math.min(dx, layout === "hex" ? dy / 0.75 : dy);
  for (let row = 1; row < rows; row++) {
    const offset = layout === "hex" ? (row % 2) / 2 : 0;
    for (let column = 0; column < columns; column++) {
      const [x, y] = [(column + offset) * dx, row * dy];
      if (!isClear(x, y, clearance)) continue;
      const [shiftX, shiftY] = [shift() * dx, shift() * dy];
      const staysClear = (shiftX === 0 && shiftY === 0) || isClear(x + shiftX, y + shiftY, clearance / 2);
      if (staysClear) draft.add(x + shiftX, y + shiftY);
      else draft.add(x, y);
    }
  }
  return draft;
}
