/** The maxima as maps: a GeoTIFF each, sampled at the centres of the pixels. */
import { cellLocator, type Location } from "../../cloud/topology/mesh.js";
import { sampleWater } from "../../simulation/sample.js";
import { placesOf } from "./coordinates.js";
import type { Output } from "./output.js";
import { layPixels } from "./pixels.js";
import { meanAmong } from "./resample.js";
import { PEAKS, type PeaksOnMesh, type Source } from "./source.js";
import { HIGHEST_CODE, Tiff } from "./tiff.js";
import { escapeXml } from "./xml.js";

const NO_DATA = -9999;
const PIXELS_A_STRIP = 2 ** 16;

export async function writeGeotiffs(source: Source, output: Output, resolution?: number): Promise<void> {
  const { projection } = source;
  const files = PEAKS.map(({ name }, k) => (k === 0 ? output.main(`${name}.tif`) : output.companion(`${name}.tif`)));
  const { epsg = Infinity, crs } = projection ?? {};
  const system = crs && epsg <= HIGHEST_CODE ? { epsg, isGeographic: crs.isGeographic } : undefined;
  // GDAL keeps a map's statistics in this file, and reads from it a system that has no code.
  const sidecarPaths = files.map(({ path }) => `${path}.aux.xml`);
  for (const path of sidecarPaths) output.outdate(path);
  const sidecars = crs && !system ? sidecarPaths.map((path) => output.reserve(path)) : [];

  const finest: PeaksOnMesh = (await source.finerPeaks()) ?? { ...source.terrain, peaks: await source.peaks() };
  const [x, y] = placesOf(projection, finest.mesh);
  // Cells that a shoreline has cut say nothing of the spacing.
  const { area } = (finest.onShoreline ? source.terrain : finest).mesh;
  const pixels = layPixels(source, [x, y], area, resolution);
  const { west, north, width, height, columns, rows } = pixels;
  source.notes.add(`the maps have ${columns} × ${rows} pixels of ${pixels.resolution} m`);
  const rowsPerStrip = Math.ceil(PIXELS_A_STRIP / columns);
  const maps = PEAKS.map((band, k) => new Tiff(files[k], pixels, rowsPerStrip, { ...band, noData: NO_DATA, system }));
  const locate = cellLocator({ ...finest.mesh, x, y });
  const peaksAt = peakSampler(finest);
  for (let top = 0; top < rows; top += rowsPerStrip) {
    const strips = maps.map(() => new Float32Array(columns * Math.min(rowsPerStrip, rows - top)).fill(NO_DATA));
    for (let pixel = 0; pixel < strips[0].length; pixel++) {
      const [column, row] = [pixel % columns, top + Math.floor(pixel / columns)];
      const location = locate(west + (column + 0.5) * width, north - (row + 0.5) * height);
      if (!location) continue;
      for (const [k, value] of peaksAt(location).entries()) if (Number.isFinite(value)) strips[k][pixel] = value;
    }
    for (const [k, map] of maps.entries()) await map.addStrip(strips[k]);
  }
  for (const map of maps) await map.finish();

  for (const sidecar of sidecars) {
    await sidecar.append(`<PAMDataset><SRS>${escapeXml(crs?.definition ?? "")}</SRS></PAMDataset>\n`);
    source.notes.add("the case's crs has no EPSG code, so it is in the .aux.xml files: keep each beside its map");
  }
}

/** The values of `PEAKS` in a cell, or none on ground above the highest water. Nodes that stayed dry have no say. */
function peakSampler({ mesh, bed, onShoreline, peaks }: PeaksOnMesh): (location: Location) => number[] {
  const { max_surface: surface, max_speed: speed, arrival } = peaks;
  // The surface reaches right up to a node on the shoreline, so that counts as wet.
  const depth = peaks.max_depth.map((value, node) =>
    onShoreline?.[node] ? Math.max(Number.MIN_VALUE, surface[node] - bed[node]) : value,
  );
  const highest = { mesh, bed, depth, u: speed, v: speed };
  // Where the bed has moved, the highest surface is not the greatest depth above the starting bed.
  const lift = surface.map((level, i) => level - bed[i] - depth[i]);
  const isReached = Uint8Array.from(arrival, (time) => Number(time >= 0));
  const isWet = (node: number): boolean => depth[node] > 0;
  return (location) => {
    if (!location.nodes.some((node) => peaks.max_depth[node] > 0)) return [];
    const sample = sampleWater(highest, location, 0);
    if (sample.depth === 0) return [];
    const hasArrived = meanAmong(location, isReached, isWet) >= 0.5;
    return [
      sample.depth,
      sample.surface + meanAmong(location, lift, isWet),
      sample.u,
      hasArrived ? meanAmong(location, arrival, (node) => isReached[node] === 1) : Number.NaN,
    ];
  };
}
