/** Lines drawn over the land and the water. */
import type { ShoreLine } from "strandline";
import { Group } from "three";
import { LineMaterial } from "three/addons/lines/LineMaterial.js";
import { LineSegments2 } from "three/addons/lines/LineSegments2.js";
import { LineSegmentsGeometry } from "three/addons/lines/LineSegmentsGeometry.js";
import { measuresOf } from "../data/measures.js";
import type { Shown } from "../data/run.js";
import type { Framing } from "./framing.js";

export interface Stroke {
  /** Six numbers a segment. */
  readonly segments: readonly number[];
  readonly colour: string;
  /** In pixels. */
  readonly width: number;
  readonly isDashed?: boolean;
}

/** Keeps its lines from frame to frame, as a new material would have its shader compiled again. */
export class Strokes extends Group {
  private readonly lines = new Map<string, LineSegments2>();

  draw(strokes: Readonly<Record<string, Stroke | false | undefined>>): void {
    for (const line of this.lines.values()) line.visible = false;
    Object.entries(strokes).forEach(([name, stroke], order) => {
      if (!stroke || stroke.segments.length === 0) return;
      const line =
        this.lines.get(name) ??
        new LineSegments2(undefined, new LineMaterial({ transparent: true, depthWrite: false }));
      this.lines.set(name, line);
      line.geometry.dispose();
      line.geometry = new LineSegmentsGeometry().setPositions(new Float32Array(stroke.segments));
      line.material.color.set(stroke.colour);
      Object.assign(line.material, { dashed: stroke.isDashed ?? false, dashSize: 0.008, gapSize: 0.006 });
      if (stroke.isDashed) line.computeLineDistances();
      this.add(Object.assign(line, { visible: true, renderOrder: 3 + order, userData: { width: stroke.width } }));
    });
  }

  /** For a picture with so many of its own pixels to one of the page's. */
  setRatio(ratio: number): void {
    for (const { material, userData } of this.lines.values()) material.linewidth = ratio * userData.width;
  }

  dispose(): void {
    for (const { geometry, material } of this.lines.values()) for (const part of [geometry, material]) part.dispose();
  }
}

export function segmentsOf(lines: readonly ShoreLine[], framing: Framing): number[] {
  return lines.flatMap((line) =>
    line.flatMap((point, k) =>
      k === 0 ? [] : [line[k - 1], point].flatMap(({ x, y, z }) => [framing.x(x), framing.y(y), framing.z(z)]),
    ),
  );
}

export function segmentsBetween(pairs: readonly (readonly number[])[], points: Float32Array): number[] {
  return pairs.flat().flatMap((node) => [...points.subarray(3 * node, 3 * node + 3)]);
}

/** Arrows along the domain's longer side. */
const ARROWS = 48;

/** One arrow for each square of a grid, at the wet node nearest to its middle. The usual top speed spans a square. */
export function arrowsOf({ run, water: { depth, u, v } }: Shown, points: Float32Array): number[] {
  const chosen = new Map<number, { node: number; off: number }>();
  depth.forEach((here, node) => {
    if (here <= run.wetDepth) return;
    const [x, y] = [ARROWS * points[3 * node], ARROWS * points[3 * node + 1]];
    const square = Math.round(x) + 2 * ARROWS * Math.round(y);
    const off = (x - Math.round(x)) ** 2 + (y - Math.round(y)) ** 2;
    if (off < (chosen.get(square)?.off ?? 1)) chosen.set(square, { node, off });
  });
  const usual = measuresOf(run).speed;
  return [...chosen.values()].flatMap(({ node }) => {
    const speed = Math.hypot(u[node], v[node]);
    if (!(speed > 0.04 * usual)) return [];
    const [dx, dy] = [u[node], v[node]].map((part) => (1.3 * part) / (ARROWS * Math.max(usual, speed / 1.5)));
    const [x, y, z] = points.subarray(3 * node, 3 * node + 3);
    const tip = [x + dx / 2, y + dy / 2, z];
    const barb = (side: number): number[] => [x + 0.15 * dx - side * dy, y + 0.15 * dy + side * dx, z, ...tip];
    return [x - dx / 2, y - dy / 2, z, ...tip, ...barb(0.2), ...barb(-0.2)];
  });
}
