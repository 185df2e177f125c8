/** Gmsh's ASCII meshes, in the formats 2 and 4.1. */
import type { Point } from "../../cloud/geometry/polygon.js";
import { InputError } from "../../errors.js";
import { linesOf } from "../text.js";

export interface Element {
  readonly dimension: number;
  /** The corners come first, in order around it. */
  readonly nodes: readonly number[];
  readonly corners: number;
  /** Those of its physical groups, for a line. */
  readonly names: readonly string[];
}

export interface GmshMesh {
  readonly nodes: ReadonlyMap<number, Point>;
  readonly elements: readonly Element[];
}

/** The types of lines, triangles and quadrangles, of orders 1 to 5, by their corners. */
const TYPES: Readonly<Record<number, readonly number[]>> = {
  2: [1, 8, 26, 27, 28],
  3: [2, 9, 20, 21, 22, 23, 24, 25],
  4: [3, 10, 16, 36, 37, 38],
};
const POINT = 15;

export const isGmsh = (text: string): boolean => /^\s*\$(MeshFormat|Comments)\s/.test(text.slice(0, 100));

/** The lines between $Name and $EndName, taken one at a time. */
class Section {
  readonly rows: [text: string, number: number][] = [];
  private taken = 0;

  constructor(
    private readonly file: string,
    private readonly name: string,
  ) {}

  text(): string {
    if (this.taken < this.rows.length) return this.rows[this.taken++][0];
    throw new InputError(`${this.file}: its section $${this.name} is missing or cut short`);
  }

  numbers(minCount: number): number[] {
    const numbers = this.text().split(/\s+/).map(Number);
    if (numbers.length < minCount || !numbers.every(Number.isFinite))
      this.refuse(`expected ${minCount} numbers or more`);
    return numbers;
  }

  each(count: number, minCount: number): number[][] {
    const rows: number[][] = [];
    while (rows.length < count) rows.push(this.numbers(minCount));
    return rows;
  }

  refuse(reason: string): never {
    throw new InputError(`${this.file}, line ${this.rows[this.taken - 1][1]}: ${reason}`);
  }
}

function sectionsOf(text: string, file: string): (name: string) => Section {
  const sections = new Map<string, Section>();
  let current: Section | undefined;
  for (const [written, number] of linesOf(text)) {
    const line = written.trim();
    if (line.startsWith("$")) {
      current = new Section(file, line.slice(1));
      sections.set(line.slice(1), current);
    } else if (line) current?.rows.push([line, number]);
  }
  return (name) => sections.get(name) ?? new Section(file, name);
}

export function parseGmsh(text: string, file: string): GmshMesh {
  const section = sectionsOf(text, file);
  const [version] = section("MeshFormat").numbers(3);
  if (Math.floor(version) !== 2 && version !== 4.1)
    throw new InputError(`${file} has Gmsh's format ${version}; save it as 2.2 or 4.1`);
  const curveNames = new Map<number, string>();
  for (const [row] of section("PhysicalNames").rows) {
    const match = row.match(/^1\s+(\d+)\s+"(.*)"$/);
    if (match) curveNames.set(Number(match[1]), match[2]);
  }

  const nodes = new Map<number, Point>();
  const elements: Element[] = [];
  const [places, cells] = [section("Nodes"), section("Elements")];
  const add = (type: number, tags: readonly number[], groups: readonly number[]): void => {
    if (type === POINT) return;
    const corners = [2, 3, 4].find((count) => TYPES[count].includes(type));
    if (!corners) throw cells.refuse(`elements of type ${type} are not read; the mesh must be of a line or a plane`);
    if (tags.length < corners || !tags.every((tag) => nodes.has(tag)))
      cells.refuse("a node of this element is missing");
    const names = corners === 2 ? groups.flatMap((group) => curveNames.get(Math.abs(group)) ?? []) : [];
    elements.push({ dimension: Math.min(2, corners - 1), nodes: tags, corners, names });
  };

  if (version < 3) {
    for (const [tag, x, y] of places.each(places.numbers(1)[0], 4)) nodes.set(tag, [x, y]);
    for (let left = cells.numbers(1)[0]; left > 0; left--) {
      const [, type, count, ...rest] = cells.numbers(4);
      add(type, rest.slice(count), rest.slice(0, Math.min(1, count)));
    }
    return { nodes, elements };
  }

  const groupsOf = curveGroups(section("Entities"));
  for (let blocks = places.numbers(4)[0]; blocks > 0; blocks--) {
    for (const [tag] of places.each(places.numbers(4)[3], 1)) {
      const [x, y] = places.numbers(3);
      nodes.set(tag, [x, y]);
    }
  }
  for (let blocks = cells.numbers(4)[0]; blocks > 0; blocks--) {
    const [, entity, type, count] = cells.numbers(4);
    for (let k = 0; k < count; k++) add(type, cells.numbers(2).slice(1), groupsOf.get(entity) ?? []);
  }
  return { nodes, elements };
}

/** The physical groups of each curve. They follow its tag, its bounding box and their count. */
function curveGroups(entities: Section): Map<number, number[]> {
  if (entities.rows.length === 0) return new Map();
  const [points, curves] = entities.numbers(4);
  entities.each(points, 4);
  return new Map(entities.each(curves, 8).map((row) => [row[0], row.slice(8, 8 + row[7])]));
}
