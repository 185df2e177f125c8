/** The scene of one panel. */
import { tickStep } from "d3-array";
import {
  BufferAttribute,
  BufferGeometry,
  Group,
  Mesh,
  MeshBasicMaterial,
  Points,
  type Raycaster,
  Scene,
  type Vector3,
} from "three";
import { spacingsOf } from "../data/measures.js";
import { gaugesOf, nearestNode, type Run, remembered, type Shown, type Terrain } from "../data/run.js";
import type { Framing } from "./framing.js";
import { arrowsOf, type Stroke, Strokes, segmentsBetween, segmentsOf } from "./marks.js";
import { landMaterial, nodeMaterial, textureOf, waterMaterial } from "./materials.js";
import { COLOURS, type Subject } from "./picture.js";
import { boundaryOf, Sheet } from "./sheet.js";
import { waterSheet } from "./water.js";

/** The thickness of the block under the lowest bed, and the height of a gauge's pole, in the scene. */
const BASE = 0.012;
const POLE = 0.035;

/**
 * Fractions of its distance by which a part is drawn nearer to the eye, so that the land does not flicker through it.
 */
const NEARER = { water: 2e-4, particles: 1.5e-3, marks: 3e-3 };

const gaugeNodesOf = remembered((run: Run) => gaugesOf(run).map(({ x, y }) => nearestNode(run.terrain.mesh, x, y)));

export class PanelScene extends Scene {
  /** Words to be written at points of the scene. */
  labels: { readonly text: string; readonly at: readonly number[] }[] = [];
  private readonly land = new Sheet(landMaterial());
  private readonly water = new Sheet(waterMaterial());
  private readonly nodes = new Points(new BufferGeometry(), nodeMaterial());
  private readonly wires = new Mesh(
    new BufferGeometry(),
    new MeshBasicMaterial({ wireframe: true, color: "#0a1a30", transparent: true, opacity: 0.35, depthWrite: false }),
  );
  private readonly strokes = new Strokes();
  private readonly marks = new Group().add(this.nodes, this.wires, this.strokes);
  private framing!: Framing;
  private landKey: unknown[] = [];
  private hasParticles = false;

  constructor() {
    super();
    this.add(this.land, this.water, this.marks);
    for (const part of [this.nodes, this.wires]) Object.assign(part, { frustumCulled: false, renderOrder: 2 });
  }

  show(shown: readonly Shown[], framing: Framing, { state, colouring, range }: Subject): void {
    const [first] = shown;
    const { mesh, bed, onShoreline } = first.water;
    const has = new Set(state.layers);
    [this.framing, this.hasParticles] = [framing, onShoreline !== undefined];
    this.shapeLand(onShoreline ? first.run.terrain : first.water);

    const { heights, readings } = waterSheet(first, framing, range);
    this.water.shape(mesh, framing, heights, (node) => framing.z(bed[node]), readings);
    this.water.visible = has.has("water");
    for (const { material } of [this.water, this.nodes]) material.uniforms.colours.value = textureOf(colouring.map);

    const points = this.water.points.slice();
    for (let node = 0; node < mesh.count; node++) points[3 * node + 2] = Math.max(heights[node], framing.z(bed[node]));
    [this.nodes.visible, this.wires.visible] = [has.has("nodes"), has.has("mesh")];
    this.nodes.material.uniforms.isAlone.value = !this.water.visible;
    this.shapeCloud(first, points, readings);

    const poles = has.has("gauges") ? this.polesOf(first.run) : [];
    this.labels = poles.map(({ name, foot, tip }) => ({ text: name, at: [...foot.slice(0, 2), tip] }));
    const isOverlaid = shown.length > 1;
    const strokes: Record<string, Stroke | false | undefined> = {
      arrows: has.has("arrows") && { segments: arrowsOf(first, points), colour: COLOURS.text, width: 1.2 },
      boundary: has.has("boundary") &&
        this.hasParticles && {
          segments: segmentsBetween(boundaryOf(mesh.cells.buffer, mesh), points),
          colour: COLOURS.boundary,
          width: 3.5,
        },
      poles: {
        segments: poles.flatMap(({ foot, tip }) => [...foot, foot[0], foot[1], tip]),
        colour: COLOURS.text,
        width: 1.5,
      },
    };
    shown.forEach(({ shoreline, highWater, lineColour }, k) => {
      if (has.has("runup"))
        strokes[`runup ${k}`] = {
          segments: segmentsOf(highWater, framing),
          colour: isOverlaid ? lineColour : COLOURS.runup,
          width: 1.8,
          isDashed: isOverlaid,
        };
      if (!has.has("shoreline")) return;
      const segments = segmentsOf(shoreline, framing);
      if (k === 0 && isOverlaid) strokes.boundary = { segments, colour: COLOURS.shoreline, width: 5 };
      strokes[`shoreline ${k}`] = {
        segments,
        colour: isOverlaid ? lineColour : COLOURS.shoreline,
        width: isOverlaid ? 2.2 : 1.6,
      };
    });
    if (first.picked) {
      const { node, stencil } = first.picked;
      const dots = (nodes: readonly number[]): number[] =>
        segmentsBetween(
          nodes.map((one) => [one, one]),
          points,
        ).map((value, k) => (k % 6 === 3 ? value + 1e-6 : value));
      strokes.spokes = {
        segments: segmentsBetween(
          stencil.map((other) => [node, other]),
          points,
        ),
        colour: COLOURS.picked,
        width: 1.5,
      };
      strokes.stencil = { segments: dots(stencil), colour: COLOURS.picked, width: 6 };
      strokes.picked = { segments: dots([node]), colour: COLOURS.runup, width: 9 };
    }
    this.strokes.draw(strokes);
  }

  /** For a picture so many of its own pixels high, with `ratio` of them to one of the page's. */
  faceEye(eye: Vector3, pixels: number, ratio: number): void {
    const drawNearer = (part: Group, fraction: number): void => {
      part.position.copy(eye).multiplyScalar(fraction);
      part.scale.setScalar(1 - fraction);
    };
    drawNearer(this.water, this.hasParticles ? NEARER.particles : NEARER.water);
    drawNearer(this.marks, NEARER.marks);
    Object.assign(this.nodes.material.uniforms, { pixels: { value: pixels }, ratio: { value: ratio } });
    this.strokes.setRatio(ratio);
  }

  placeAlong(ray: Raycaster): [number, number] | undefined {
    const [hit] = ray.intersectObjects([this.land.top, this.water.top]);
    return hit && this.framing.placeOf(hit.object.worldToLocal(hit.point));
  }

  dispose(): void {
    for (const part of [this.land, this.water, this.strokes]) part.dispose();
    for (const { geometry, material } of [this.nodes, this.wires])
      for (const part of [geometry, material]) part.dispose();
  }

  private shapeLand({ mesh, bed }: Terrain): void {
    const { framing } = this;
    const { low, high } = framing.box;
    const key = [bed.buffer, framing.key, low, high];
    if (key.every((part, k) => part === this.landKey[k])) return;
    this.landKey = key;
    this.land.shape(
      mesh,
      framing,
      Float32Array.from(bed, (z) => framing.z(z)),
      () => low - BASE,
    );
    const metres = framing.length / framing.heights;
    const { uniforms } = this.land.material;
    [uniforms.low.value, uniforms.high.value] = [low, high];
    uniforms.contour.value = tickStep(low * metres, high * metres, 14) / metres || 1;
  }

  private shapeCloud({ water: { mesh } }: Shown, points: Float32Array, readings: Float32Array): void {
    for (const part of [this.nodes, this.wires]) {
      part.geometry.dispose();
      part.geometry = new BufferGeometry();
      if (part.visible) part.geometry.setAttribute("position", new BufferAttribute(points, 3));
    }
    if (this.wires.visible) this.wires.geometry.setIndex(new BufferAttribute(mesh.cells, 1));
    if (!this.nodes.visible) return;
    const spacings = spacingsOf(mesh).map((spacing) => spacing / this.framing.length);
    this.nodes.geometry
      .setAttribute("reading", new BufferAttribute(readings, 2))
      .setAttribute("spacing", new BufferAttribute(spacings, 1));
  }

  private polesOf(run: Run): { name: string; foot: number[]; tip: number }[] {
    const { framing } = this;
    return gaugesOf(run).map(({ name, x, y }, k) => {
      const node = gaugeNodesOf(run)[k];
      const [bed, depth] = [run.terrain.bed[node], run.progress.peaks?.depth[node] ?? 0];
      const highest = Math.max(0, framing.surface(bed + depth, depth));
      return { name, foot: [framing.x(x), framing.y(y), framing.z(bed)], tip: highest + POLE };
    });
  }
}
