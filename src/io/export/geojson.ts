/** Inundation and shorelines as GeoJSON (RFC 7946), in longitude and latitude where the case has a crs. */
import { difference, xor } from "polyclip-ts";
import type { Point } from "../../cloud/geometry/polygon.js";
import { outlineOf } from "../../cloud/topology/sides.js";
import { InputError } from "../../errors.js";
import { shorelineOf } from "../../simulation/shoreline/lines.js";
import { cutLine, cutPolygons, type MultiPolygon, type Position } from "./antimeridian.js";
import { wetRings } from "./flooded.js";
import type { Output } from "./output.js";
import type { PendingFile } from "./pending-file.js";
import type { Source } from "./source.js";

interface Feature {
  readonly properties: Readonly<Record<string, string | number>>;
  readonly geometry: { readonly type: "MultiPolygon" | "MultiLineString"; readonly coordinates: unknown };
}

export async function writeGeojson(source: Source, output: Output): Promise<void> {
  const main = output.main("inundation.geojson");
  const shorelines = output.isFile ? undefined : output.companion("shorelines.geojson");
  if (source.projection) refusePoles(source);
  else source.notes.add("the case has no crs, so the coordinates are its own x and y, not longitude and latitude");
  if (!shorelines) return writeCollection(main, inundationOf(source), shorelinesOf(source));
  await writeCollection(main, inundationOf(source));
  await writeCollection(shorelines, shorelinesOf(source));
}

const positionOf = ({ projection }: Source, x: number, y: number): Position =>
  projection ? [...projection.toGlobe(x, y)] : [x, y];

function refusePoles(source: Source): void {
  const { mesh } = source.terrain;
  const longitudeOf = (node: number): number => positionOf(source, mesh.x[node], mesh.y[node])[0];
  if (outlineOf(mesh).some(([a, b]) => Math.abs(longitudeOf(a) - longitudeOf(b)) > 180))
    throw new InputError("--format geojson: longitudes cannot outline a domain around a pole; use geotiff or csv");
}

async function writeCollection(file: PendingFile, ...groups: AsyncIterable<Feature>[]): Promise<void> {
  await file.append('{"type":"FeatureCollection","features":[');
  let separator = "\n";
  for (const group of groups) {
    for await (const feature of group) {
      await file.append(separator + JSON.stringify({ type: "Feature", ...feature }));
      separator = ",\n";
    }
  }
  await file.append("\n]}\n");
}

async function* inundationOf(source: Source): AsyncGenerator<Feature> {
  const { run, projection } = source;
  const greatest = await run.finestMaxima();
  const before = greatest.undisturbed ?? source.onCloud(await source.frame(0));
  const rings = wetRings({ ...before, mesh: greatest.mesh }, greatest, run.wetDepth);
  // A ring within another is a hole, and one within that an island: what lies within an odd number is wet.
  const within = (own: Point[][]): MultiPolygon =>
    xor([], ...own.map((ring) => [ring.map(([x, y]) => positionOf(source, x, y))]));
  const everWet = within(rings.ever);
  const inundated = difference(everWet, within(rings.first));
  if (inundated.length === 0) source.notes.add("no dry ground was flooded, so there is no feature of kind inundated");
  for (const [kind, polygons] of Object.entries({ ever_wet: everWet, inundated })) {
    if (polygons.length === 0) continue;
    const coordinates = projection ? cutPolygons(polygons) : polygons;
    yield { properties: { kind }, geometry: { type: "MultiPolygon", coordinates } };
  }
}

async function* shorelinesOf(source: Source): AsyncGenerator<Feature> {
  for (const [index, time] of source.times.entries()) {
    const lines = shorelineOf(await source.frame(index), source.run.wetDepth)
      // The shoreline of a puddle may shrink to a point, which is no line.
      .filter((line) => line.some(({ x, y }) => x !== line[0].x || y !== line[0].y))
      .map((line) => line.map(({ x, y }) => positionOf(source, x, y)));
    if (lines.length === 0) continue;
    const coordinates = source.projection ? lines.flatMap(cutLine) : lines;
    yield { properties: { kind: "shoreline", time }, geometry: { type: "MultiLineString", coordinates } };
  }
}
