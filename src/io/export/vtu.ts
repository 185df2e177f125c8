/** VTK's XML unstructured grids, a file a frame on the frame's own mesh, and the collection that gives their times. */
import { basename } from "node:path";
import { deflateSync } from "node:zlib";
import type { Mesh } from "../../cloud/topology/mesh.js";
import type { Output } from "./output.js";
import type { Source } from "./source.js";
import { escapeXml } from "./xml.js";

type Values = Float64Array | Float32Array | Uint32Array | Uint8Array;

const [VTK_LINE, VTK_TRIANGLE] = [3, 5];

export async function writeVtu(source: Source, output: Output): Promise<void> {
  const collection = output.main("frames.pvd");
  const maxima = output.companion("maxima.vtu");
  const finest = await source.finerPeaks();
  const finestFile = finest && output.companion("finest.vtu");
  const nameOf = (index: number): string => `frame-${String(index).padStart(5, "0")}.vtu`;
  const files = source.times.map((_, index) => output.companion(nameOf(index)));
  if (source.projection?.isReprojected)
    source.notes.add(`points and velocities are in the plane ${source.projection.plane}`);

  for (const [index, file] of files.entries()) {
    const { time, mesh, bed, depth, surface, u, v, fields, onShoreline } = await source.frame(index);
    const velocity = new Float32Array(triples(u, v));
    const arrays = { depth: new Float32Array(depth), surface, bed, velocity, ...fields };
    await file.append(gridOf(mesh, onShoreline ? { ...arrays, on_shoreline: onShoreline } : arrays, time));
  }
  await maxima.append(gridOf(source.terrain.mesh, { ...(await source.peaks()), bed: source.terrain.bed }));
  if (finest && finestFile) await finestFile.append(gridOf(finest.mesh, { ...finest.peaks, bed: finest.bed }));
  const entries = files.map(
    ({ path }, index) => `<DataSet timestep="${source.times[index]}" file="${escapeXml(basename(path))}"/>`,
  );
  await collection.append(documentOf("Collection", entries));
}

function documentOf(type: string, lines: readonly string[]): string {
  return `<?xml version="1.0"?>
<VTKFile type="${type}" version="1.0" byte_order="LittleEndian" header_type="UInt32" compressor="vtkZLibDataCompressor">
<${type}>
${lines.join("\n")}
</${type}>
</VTKFile>
`;
}

function gridOf({ dimension, count, x, y, cells }: Mesh, arrays: Record<string, Values>, time?: number): string {
  const corners = dimension + 1;
  const ends = new Uint32Array(cells.length / corners).map((_, cell) => corners * (cell + 1));
  const clock = `<DataArray type="Float64" Name="TimeValue" NumberOfTuples="1" format="ascii">${time}</DataArray>`;
  return documentOf("UnstructuredGrid", [
    ...(time === undefined ? [] : [`<FieldData>${clock}</FieldData>`]),
    `<Piece NumberOfPoints="${count}" NumberOfCells="${ends.length}">`,
    `<PointData Scalars="${Object.keys(arrays)[0]}"${"velocity" in arrays ? ' Vectors="velocity"' : ""}>`,
    ...Object.entries(arrays).map(([name, values]) => arrayOf(name, values, name === "velocity")),
    "</PointData>",
    `<Points>${arrayOf("points", triples(x, y), true)}</Points>`,
    "<Cells>",
    arrayOf("connectivity", cells),
    arrayOf("offsets", ends),
    arrayOf("types", new Uint8Array(ends.length).fill(dimension === 1 ? VTK_LINE : VTK_TRIANGLE)),
    "</Cells>",
    "</Piece>",
  ]);
}

function triples(x: Float64Array, y: Float64Array): Float64Array {
  const values = new Float64Array(3 * x.length);
  for (let i = 0; i < x.length; i++) [values[3 * i], values[3 * i + 1]] = [x[i], y[i]];
  return values;
}

/** One deflated block after its header, each in base 64. */
function arrayOf(name: string, values: Values, isVector = false): string {
  const type = values.constructor.name.replace("Array", "").replace("Uint", "UInt");
  const bytes = values.byteLength;
  const block = bytes > 0 ? deflateSync(values, { level: 1 }) : Buffer.alloc(0);
  const header = Buffer.from(Uint32Array.from(bytes > 0 ? [1, bytes, bytes, block.length] : [0, 0, 0]).buffer);
  const attributes = `type="${type}" Name="${escapeXml(name)}"${isVector ? ' NumberOfComponents="3"' : ""}`;
  return `<DataArray ${attributes} format="binary">${header.toString("base64")}${block.toString("base64")}</DataArray>`;
}
