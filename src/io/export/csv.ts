/** Tables with a row a point: every frame on its own nodes, the maxima, and the shorelines. */
import type { Mesh } from "../../cloud/topology/mesh.js";
import { shorelineOf } from "../../simulation/shoreline/lines.js";
import { placesOf, turnerOf } from "./coordinates.js";
import type { Output } from "./output.js";
import type { PendingFile } from "./pending-file.js";
import { perMesh } from "./resample.js";
import type { Source } from "./source.js";

/** The first column gives the number of rows. */
type Columns = Readonly<Record<string, Float64Array | Float32Array>>;

const ROWS_AT_ONCE = 10_000;

/** These digits tell any two single-precision numbers apart; more would be noise. */
const SINGLE_DIGITS = 9;

export async function writeCsv(source: Source, output: Output): Promise<void> {
  const frames = output.main("frames.csv");
  const [maxima, shorelines] = ["maxima.csv", "shorelines.csv"].map((name) => output.companion(name));
  const finest = await source.finerPeaks();
  const finestFile = finest && output.companion("finest.csv");
  const { projection, terrain, run } = source;
  const located = (nodes: Pick<Mesh, "x" | "y">): Columns => {
    const { x, y } = nodes;
    if (!projection?.isReprojected) return { x, y };
    const [across, up] = placesOf(projection, nodes);
    return { x, y, [projection.axes[0]]: across, [projection.axes[1]]: up };
  };
  const geometryOf = perMesh((mesh) => ({ places: located(mesh), turn: turnerOf(projection, mesh) }));
  const [uName, vName] = projection?.isReprojected ? ["u_east", "v_north"] : ["u", "v"];

  for (const [index, time] of source.times.entries()) {
    const water = await source.frame(index);
    const { mesh, bed, surface, fields } = water;
    const { places, turn } = geometryOf(mesh);
    const [depth, u, v] = [water.depth, ...turn(water.u, water.v)].map((values) => new Float32Array(values));
    const flow = { depth, surface, [uName]: u, [vName]: v, ...fields };
    await addRows(frames, { time: bed.map(() => time), ...places, area: mesh.area, bed, ...flow });

    const points = shorelineOf(water, run.wetDepth).flatMap((line, k) => line.map((point) => ({ ...point, line: k })));
    const [line, x, y, z] = (["line", "x", "y", "z"] as const).map((key) => Float64Array.from(points, (p) => p[key]));
    await addRows(shorelines, { time: x.map(() => time), line, ...located({ x, y }), z });
  }
  const { mesh, bed } = terrain;
  await addRows(maxima, { ...located(mesh), area: mesh.area, bed, ...(await source.peaks()) });
  if (finest && finestFile)
    await addRows(finestFile, { ...located(finest.mesh), area: finest.mesh.area, bed: finest.bed, ...finest.peaks });
}

async function addRows(file: PendingFile, table: Columns): Promise<void> {
  const columns = Object.values(table);
  if (file.size === 0) await file.append(`${Object.keys(table).join(",")}\n`);
  for (let first = 0; first < columns[0].length; first += ROWS_AT_ONCE) {
    let text = "";
    for (let row = first; row < Math.min(first + ROWS_AT_ONCE, columns[0].length); row++)
      text += `${columns.map((column) => cellOf(column, row)).join(",")}\n`;
    await file.append(text);
  }
}

function cellOf(column: Columns[string], row: number): number | "" {
  const value = column[row];
  if (!Number.isFinite(value)) return "";
  return column instanceof Float32Array && value !== 0 ? Number(value.toPrecision(SINGLE_DIGITS)) : value;
}
