/** The nodes of a mesh, and the domain that it fills. */
import { coincidenceOf, type DomainSpec } from "../../cloud/geometry/domain.js";
import { boundsOf, distanceToSegment, type Point, segmentsOf, signedArea } from "../../cloud/geometry/polygon.js";
import { InputError, showPlace } from "../../errors.js";
import type { Element, GmshMesh } from "./gmsh.js";

/** The elements of the highest dimension: points and lines beside them only mark the geometry. */
function cellsOf({ elements }: GmshMesh): readonly Element[] {
  const faces = elements.filter(({ dimension }) => dimension === 2);
  return faces.length > 0 ? faces : elements;
}

/** The corners only: the other nodes of a curved element may lie outside its straight sides. */
export function nodesOf(mesh: GmshMesh): Point[] {
  const used = new Set(cellsOf(mesh).flatMap(({ nodes, corners }) => nodes.slice(0, corners)));
  return [...mesh.nodes].filter(([tag]) => used.size === 0 || used.has(tag)).map(([, point]) => point);
}

const keyOf = (a: number, b: number): string => (a < b ? `${a} ${b}` : `${b} ${a}`);

/**
 * For each node on the boundary, its neighbours there. The boundary is the sides that only one cell has, or a mesh's
 * lines.
 */
function boundaryOf(mesh: GmshMesh): Map<number, number[]> {
  const sides = new Map<string, [number, number]>();
  const seen = new Set<string>();
  for (const { nodes, corners } of cellsOf(mesh)) {
    // Format 2 repeats an element for each of its physical groups.
    if (seen.size === seen.add(`${nodes}`).size) continue;
    for (let k = 0; k < (corners === 2 ? 1 : corners); k++) {
      const side: [number, number] = [nodes[k], nodes[(k + 1) % corners]];
      if (!sides.delete(keyOf(...side))) sides.set(keyOf(...side), side);
    }
  }
  const boundary = new Map<number, number[]>();
  for (const [a, b] of sides.values())
    boundary.set(a, [...(boundary.get(a) ?? []), b]).set(b, [...(boundary.get(b) ?? []), a]);
  return boundary;
}

export function outlineOf(mesh: GmshMesh, file: string): DomainSpec {
  if (mesh.elements.length === 0) throw new InputError(`${file} has no lines, triangles or quadrangles`);
  const bounds = boundsOf(nodesOf(mesh));
  if (bounds[1] === bounds[3]) return { interval: [bounds[0], bounds[2]] };
  const place = (tag: number): Point => mesh.nodes.get(tag) as Point;

  const names = new Map<string, Set<string>>();
  for (const { nodes, names: own } of mesh.elements) {
    const key = own.length > 0 && keyOf(nodes[0], nodes[1]);
    if (key) names.set(key, new Set([...(names.get(key) ?? []), ...own]));
  }
  const nameOf = (a: number, b: number): string | undefined => {
    const [name, other] = names.get(keyOf(a, b)) ?? [];
    if (other === undefined) return name;
    throw new InputError(`${file}: the edge from ${showPlace(...place(a))} is both ${name} and ${other}`);
  };

  const boundary = boundaryOf(mesh);
  const rings: { vertices: Point[]; names: (string | undefined)[] }[] = [];
  for (const start of boundary.keys()) {
    const tags: number[] = [];
    for (let tag = start, next = boundary.get(tag); next; next = boundary.get(tag)) {
      if (next.length !== 2)
        throw new InputError(`${file}: the boundary ends or touches itself at ${showPlace(...place(tag))}`);
      boundary.delete(tag);
      const onward = next[0] === tags.at(-1) ? next[1] : next[0];
      tags.push(tag);
      tag = onward;
    }
    const after = tags.map((tag, k) => nameOf(tag, tags[(k + 1) % tags.length]));
    // Every vertex of a domain becomes a node, so those along a straight side are dropped.
    const isCorner = (k: number): boolean => {
      const [chord] = segmentsOf([place(tags.at(k - 1) as number), place(tags[(k + 1) % tags.length])]);
      return after[k] !== after.at(k - 1) || distanceToSegment(chord, ...place(tags[k])) > coincidenceOf(bounds);
    };
    const kept = [...tags.keys()].filter(isCorner);
    rings.push({ vertices: kept.map((k) => place(tags[k])), names: kept.map((k) => after[k]) });
  }
  const size = ({ vertices }: (typeof rings)[number]): number => Math.abs(signedArea(vertices));
  if (rings.length === 0) throw new InputError(`${file}: its elements have no boundary; the mesh must be of a plane`);
  const outer = rings.reduce((a, b) => (size(b) > size(a) ? b : a));
  const edges = new Map<string, number[]>();
  for (const [k, name] of outer.names.entries()) if (name) edges.get(name)?.push(k) ?? edges.set(name, [k]);
  const holes = rings.filter((ring) => ring !== outer).map(({ vertices }) => vertices);
  return { polygon: outer.vertices, holes, edges: Object.fromEntries(edges) };
}
