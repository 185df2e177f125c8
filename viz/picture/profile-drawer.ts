import { measuresOf, type Range } from "../data/measures.js";
import type { Shown, Terrain } from "../data/run.js";
import type { Layer } from "../state.js";
import { write } from "./captions.js";
import { COLOURS, type Panel, type Subject } from "./picture.js";

/** Pixels between two velocity arrows. */
const ARROW_GAP = 36;

/** Draws the parts of a profile in a frame, from a case's coordinates. */
export class ProfileDrawer {
  constructor(
    private readonly context: CanvasRenderingContext2D,
    private readonly frame: Panel,
    private readonly along: Range,
    private readonly up: Range,
  ) {}

  x(x: number): number {
    return this.frame.x + (this.frame.width * (x - this.along[0])) / (this.along[1] - this.along[0]);
  }

  y(z: number): number {
    return this.frame.y + (this.frame.height * (this.up[1] - z)) / (this.up[1] - this.up[0]);
  }

  clipped(draw: () => void): void {
    const { context, frame } = this;
    context.save();
    context.beginPath();
    context.rect(frame.x, frame.y, frame.width, frame.height);
    context.clip();
    draw();
    context.restore();
  }

  line(x: ArrayLike<number>, z: ArrayLike<number>, colour: string, width: number): void {
    this.trace(x, z);
    Object.assign(this.context, { strokeStyle: colour, lineWidth: width }).stroke();
  }

  land({ mesh: { x, count }, bed }: Terrain): void {
    this.trace([x[0], ...x, x[count - 1]], [this.up[0], ...bed, this.up[0]]);
    Object.assign(this.context, { fillStyle: "#d9cca6" }).fill();
    this.line(x, bed, "#8a7a55", 1.2);
  }

  /** Each column takes the colour of its node. The land is drawn over it. */
  water(shown: Shown, { colouring, range: [low, high] }: Subject): void {
    const { context, frame } = this;
    const { water, values, run } = shown;
    const fill = context.createLinearGradient(frame.x, 0, frame.x + frame.width, 0);
    let last = -Infinity;
    water.mesh.x.forEach((x, node) => {
      const pixel = Math.max(0, Math.min(frame.width, this.x(x) - frame.x));
      if (water.depth[node] <= run.wetDepth || (pixel > 0 && pixel - last < 1)) return;
      const fraction = (values[node] - low) / (high - low);
      fill.addColorStop(
        pixel / frame.width,
        Number.isNaN(fraction) ? "#b3b3b3" : colouring.map(Math.max(0, Math.min(1, fraction))),
      );
      last = pixel;
    });
    for (const { x, z } of bodiesOf(shown)) {
      this.trace([x[0], ...x, x[x.length - 1]], [this.up[0], ...z, this.up[0]]);
      Object.assign(context, { fillStyle: fill }).fill();
    }
  }

  gauge(name: string, x: number, row: number): void {
    this.line([x, x], this.up, "#1b273366", 1);
    write(this.context, name, this.x(x) + 4, this.frame.y + 8 + 13 * row, { size: 11, bold: true, width: 140 });
  }

  marks(shown: Shown, layers: readonly Layer[], isOneOfMany: boolean): void {
    const { water, shoreline, highWater, picked } = shown;
    const lineColour = isOneOfMany ? shown.lineColour : COLOURS.text;
    const dotAt = (node: number, radius: number, colour: string): void =>
      this.dot(water.mesh.x[node], water.surface[node], radius, colour);
    for (const { x, z } of bodiesOf(shown)) this.line(x, z, lineColour, isOneOfMany ? 2 : 1.3);
    if (layers.includes("nodes")) for (const node of water.depth.keys()) dotAt(node, 2, lineColour);
    if (layers.includes("arrows") && !isOneOfMany) this.arrows(shown);
    const extent = (9 * (this.along[1] - this.along[0])) / this.frame.width;
    for (const { x, z } of layers.includes("runup") ? highWater.flat() : [])
      this.line([x - extent, x + extent], [z, z], isOneOfMany ? lineColour : COLOURS.runup, 2);
    if (layers.includes("shoreline"))
      for (const { x, z } of shoreline.flat())
        this.dot(x, z, 4, isOneOfMany ? lineColour : COLOURS.paper, COLOURS.text);
    for (const node of picked?.stencil ?? []) dotAt(node, 3.5, COLOURS.picked);
    if (picked) dotAt(picked.node, 5, COLOURS.runup);
  }

  /** The measured profile of this very time, if there is one. */
  measured({ run, water }: Shown): void {
    const profile = run.measured?.profiles.find(({ time }) => Math.abs(time - water.time) <= 1e-6 * time);
    if (!profile) return;
    for (const [k, x] of profile.at.entries()) this.dot(x, profile.surface[k], 2.2, COLOURS.paper, COLOURS.text);
    write(this.context, "○ measured", this.frame.x + this.frame.width - 4, this.frame.y + 8, {
      size: 11,
      align: "right",
    });
  }

  private arrows({ run, water: { mesh, depth, u, surface } }: Shown): void {
    const usual = measuresOf(run).speed;
    let last = -Infinity;
    mesh.x.forEach((place, node) => {
      const [x, y] = [this.x(place), this.y(surface[node]) - 9];
      if (depth[node] <= run.wetDepth || x - last < ARROW_GAP) return;
      last = x;
      const half = 0.45 * ARROW_GAP * Math.max(-1, Math.min(1, u[node] / usual));
      if (!(Math.abs(half) > 1)) return;
      const back = Math.sign(half) * Math.min(4, Math.abs(half));
      const arrow = new Path2D(`M${x - half} ${y}H${x + half}m${-back} -3l${back} 3l${-back} 3`);
      Object.assign(this.context, { strokeStyle: COLOURS.text, lineWidth: 1.2 }).stroke(arrow);
    });
  }

  private dot(x: number, z: number, radius: number, fill: string, outline?: string): void {
    const { context } = this;
    context.beginPath();
    context.arc(this.x(x), this.y(z), radius, 0, 2 * Math.PI);
    Object.assign(context, { fillStyle: fill }).fill();
    if (outline) Object.assign(context, { strokeStyle: outline, lineWidth: 1.2 }).stroke();
  }

  private trace(x: ArrayLike<number>, z: ArrayLike<number>): void {
    this.context.beginPath();
    for (let k = 0; k < x.length; k++) this.context.lineTo(this.x(x[k]), this.y(z[k]));
  }
}

/** The surface of each body of water, from shore to shore. */
function bodiesOf({ run, water: { mesh, depth, surface }, shoreline }: Shown): { x: number[]; z: number[] }[] {
  const bodies: { x: number[]; z: number[] }[] = [];
  const isWet = (node: number): boolean => depth[node] > run.wetDepth;
  const shores = shoreline.flat();
  const addShore = (a: number, b: number): void => {
    const shore = shores.find(({ x }) => mesh.x[a] <= x && x <= mesh.x[b]);
    if (!shore) return;
    bodies[bodies.length - 1].x.push(shore.x);
    bodies[bodies.length - 1].z.push(shore.z);
  };
  mesh.x.forEach((x, node) => {
    if (!isWet(node)) return;
    if (!isWet(node - 1)) {
      bodies.push({ x: [], z: [] });
      addShore(node - 1, node);
    }
    bodies[bodies.length - 1].x.push(x);
    bodies[bodies.length - 1].z.push(surface[node]);
    if (!isWet(node + 1)) addShore(node, node + 1);
  });
  return bodies;
}
