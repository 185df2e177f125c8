/** A surface over a mesh, with walls down from its boundary: the land, or the water. */
import { type Mesh as CloudMesh, outlineOf } from "strandline";
import { BufferAttribute, BufferGeometry, Group, Mesh, type ShaderMaterial } from "three";
import { remembered } from "../data/run.js";
import type { Framing } from "./framing.js";

export const boundaryOf = remembered((_cells: ArrayBufferLike, mesh: CloudMesh) => outlineOf(mesh));

export class Sheet extends Group {
  readonly top: Mesh<BufferGeometry, ShaderMaterial>;
  private readonly walls: Mesh<BufferGeometry, ShaderMaterial>;
  private mesh: CloudMesh | undefined;

  constructor(readonly material: ShaderMaterial) {
    super();
    [this.walls, this.top] = [0, 1].map(() =>
      Object.assign(new Mesh(new BufferGeometry(), material), { frustumCulled: false }),
    );
    this.add(this.walls, this.top);
  }

  /** Three numbers a node: where it is in the scene. */
  get points(): Float32Array {
    return this.top.geometry.getAttribute("position").array as Float32Array;
  }

  /** `heights` and `floorAt` are in the scene. `readings` has two numbers a node, for the shader. */
  shape(
    mesh: CloudMesh,
    framing: Framing,
    heights: Float32Array,
    floorAt: (node: number) => number,
    readings?: Float32Array,
  ): void {
    if (this.mesh?.cells.buffer !== mesh.cells.buffer) {
      this.top.geometry.dispose();
      this.top.geometry = new BufferGeometry().setIndex(new BufferAttribute(mesh.cells, 1));
    }
    this.mesh = mesh;
    const points = this.attribute("position", 3);
    for (let node = 0; node < mesh.count; node++) {
      points[3 * node] = framing.x(mesh.x[node]);
      points[3 * node + 1] = framing.y(mesh.y[node]);
      points[3 * node + 2] = heights[node];
    }
    if (readings) this.attribute("reading", 2).set(readings);
    sumNormals(mesh.cells, points, readings, this.attribute("normal", 3));
    this.top.geometry.boundingSphere = null;
    this.buildWalls(boundaryOf(mesh.cells.buffer, mesh), floorAt, readings);
  }

  /** An array of the top's, which is sent to the GPU again at the next drawing. */
  attribute(name: string, size: number): Float32Array {
    const { geometry } = this.top;
    if (!geometry.hasAttribute(name))
      geometry.setAttribute(name, new BufferAttribute(new Float32Array(size * (this.mesh?.count ?? 0)), size));
    geometry.getAttribute(name).needsUpdate = true;
    return geometry.getAttribute(name).array as Float32Array;
  }

  dispose(): void {
    for (const part of [this.top.geometry, this.walls.geometry, this.material]) part.dispose();
  }

  private buildWalls(boundary: [number, number][], floorAt: (node: number) => number, readings?: Float32Array): void {
    const { points } = this;
    const [positions, normals, reads]: number[][] = [[], [], []];
    for (const [a, b] of boundary) {
      for (const [corner, node] of [a, a, b, a, b, b].entries()) {
        const isBelow = corner === 1 || corner === 2 || corner === 4;
        positions.push(points[3 * node], points[3 * node + 1], isBelow ? floorAt(node) : points[3 * node + 2]);
        normals.push(points[3 * b + 1] - points[3 * a + 1], points[3 * a] - points[3 * b], 0);
        reads.push(readings?.[2 * node] ?? 0, readings?.[2 * node + 1] ?? 0);
      }
    }
    this.walls.geometry.dispose();
    this.walls.geometry = new BufferGeometry()
      .setAttribute("position", new BufferAttribute(new Float32Array(positions), 3))
      .setAttribute("normal", new BufferAttribute(new Float32Array(normals), 3))
      .setAttribute("reading", new BufferAttribute(new Float32Array(reads), 2));
  }
}

/** The water's normals leave out the cells that are not drawn, which climb the land. */
function sumNormals(
  cells: Uint32Array,
  points: Float32Array,
  readings: Float32Array | undefined,
  normals: Float32Array,
): void {
  normals.fill(0);
  for (let k = 0; k < cells.length; k += 3) {
    if (
      readings &&
      Math.max(readings[2 * cells[k] + 1], readings[2 * cells[k + 1] + 1], readings[2 * cells[k + 2] + 1]) <= 0
    )
      continue;
    const a = 3 * cells[k];
    const b = 3 * cells[k + 1];
    const c = 3 * cells[k + 2];
    for (let axis = 0; axis < 3; axis++) {
      const [i, j] = [(axis + 1) % 3, (axis + 2) % 3];
      const part =
        (points[b + i] - points[a + i]) * (points[c + j] - points[a + j]) -
        (points[b + j] - points[a + j]) * (points[c + i] - points[a + i]);
      normals[a + axis] += part;
      normals[b + axis] += part;
      normals[c + axis] += part;
    }
  }
  for (let at = 0; at < normals.length; at += 3) {
    const length = Math.sqrt(normals[at] ** 2 + normals[at + 1] ** 2 + normals[at + 2] ** 2);
    for (let axis = 0; axis < 3; axis++) normals[at + axis] = length > 0 ? normals[at + axis] / length : axis >> 1;
  }
}
