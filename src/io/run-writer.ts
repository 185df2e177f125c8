import type { Mesh } from "../cloud/topology/mesh.js";
import { InputError } from "../errors.js";
import { HISTORY_COLUMNS } from "../simulation/observers/history.js";
import type { Simulation } from "../simulation/simulation.js";
import { undisturbedAt } from "../simulation/undisturbed.js";
import type { Archive } from "../solver/archive.js";
import { writeCheckpoint } from "./checkpoint.js";
import { arraysOfFinest } from "./finest-file.js";
import { Folder } from "./folder.js";
import { filesOfRun } from "./folder-lock.js";
import { CHECKPOINT_FILE, FORMAT_VERSION, type Manifest, type Summary } from "./format.js";

const SHORELINE = "shoreline.csv";
const HISTORY = "history.csv";
const FINEST = "finest.bin";

const numbered = (kind: string, index: number): string => `frames/${kind}-${String(index).padStart(5, "0")}.bin`;

/** Writes a simulation's run folder as it goes. */
export class RunWriter {
  /** The wall time that went into the run up to its checkpoint. */
  solvedSeconds = 0;
  private readonly folder: Folder;
  private readonly manifest: Manifest;
  private storedVersion: number | undefined;
  private gaugeRowsWritten = 0;
  private historyRowsWritten = 0;
  private shoreRows: number[][] = [];

  constructor(
    path: string,
    private readonly simulation: Simulation,
  ) {
    this.folder = new Folder(path);
    const { cloud, wetDepth } = simulation;
    this.manifest = { formatVersion: FORMAT_VERSION, dimension: cloud.dimension, wetDepth, geometries: [], frames: [] };
  }

  /** Stores the water as it is now, unless the last frame is of this very time. */
  addFrame(): void {
    const { time, water, solver, cloud } = this.simulation;
    const { frames, geometries } = this.manifest;
    if (frames.at(-1)?.time === time) return;
    // Maxima lie on the starting cloud, which is geometry 0 whether or not any frame uses it.
    if (geometries.length === 0) {
      this.addGeometry(cloud, this.simulation.bed);
      if (water.mesh === cloud) this.storedVersion = solver.geometryVersion;
    }
    if (this.storedVersion !== solver.geometryVersion) this.addGeometry(water.mesh, water.bed);
    this.storedVersion = solver.geometryVersion;
    const Stored = this.simulation.description.output.precision === "double" ? Float64Array : Float32Array;
    const stored = this.folder.writeArrays(numbered("frame", frames.length), {
      depth: new Stored(water.depth),
      surface: new Stored(water.depth.map((depth, i) => water.bed[i] + depth)),
      u: new Stored(water.u),
      v: new Stored(water.v),
      ...Object.fromEntries(
        Object.entries(this.simulation.fields()).map(([name, values]) => [name, new Stored(values)]),
      ),
      ...(water.onShoreline && {
        shoreNodes: Uint32Array.from(water.depth.keys()).filter((i) => water.onShoreline?.[i]),
      }),
    });
    let [low, high] = [Infinity, -Infinity];
    this.simulation.shoreline().forEach((line, number) => {
      for (const { x, y, z } of line) {
        this.shoreRows.push([time, number, x, y, z]);
        [low, high] = [Math.min(low, z), Math.max(high, z)];
      }
    });
    frames.push({ time, geometry: geometries.length - 1, shore: low <= high ? [low, high] : undefined, ...stored });
  }

  /** Brings the tables, the maxima and the manifest up to date, and the summary last. */
  publish(summary: Summary): void {
    const { measured, problem } = this.simulation.description;
    if (measured && !this.manifest.measured) {
      this.folder.writeJson("measured.json", measured, 0);
      this.manifest.measured = "measured.json";
    }
    if (problem.undisturbedBed && this.manifest.geometries.length > 0)
      this.manifest.undisturbed ??= this.folder.writeArrays("undisturbed.bin", {
        ...undisturbedAt(problem, this.simulation.cloud),
      });
    this.addGaugeRows();
    this.addHistoryRows();
    this.folder.addRows(SHORELINE, ["time", "line", "x", "y", "z"], this.shoreRows);
    this.shoreRows = [];
    const { depth, speed } = this.simulation.maxima();
    const maxima = { depth, surface: this.simulation.highestSurface(), speed, arrival: this.simulation.arrivalTimes() };
    if (this.manifest.geometries.length > 0)
      this.manifest.maxima = { geometry: 0, ...this.folder.writeArrays("maxima.bin", maxima) };
    if (this.simulation.hasFinerMaxima) {
      this.folder.writeListedArrays(FINEST, arraysOfFinest(this.simulation.finestMaxima()));
      this.manifest.finest = FINEST;
    }
    this.begin(summary);
  }

  /** Writes what a folder needs to open. */
  begin(summary: Summary): void {
    this.folder.writeJson("manifest.json", this.manifest, 0);
    this.writeSummary(summary);
  }

  /** A run that is done has no more use for its checkpoint. */
  finish(summary: Summary): void {
    if (summary.status === "done") this.writeFinal();
    this.publish(summary);
    if (summary.status === "done") this.folder.remove(CHECKPOINT_FILE);
  }

  /** All that a checkpoint counts on is in the folder before it is. */
  checkpoint(summary: Summary): void {
    if (!this.simulation.solver.persist) return;
    this.publish(summary);
    this.solvedSeconds = summary.seconds.solve;
    writeCheckpoint(this.folder, (archive) => this.persist(archive));
  }

  /** Takes the simulation and the folder back to a checkpoint. */
  resume(archive: Archive): void {
    const shoreBytes = this.persist(archive);
    const listed = [...this.manifest.geometries, ...this.manifest.frames].map(({ file }) => file);
    const lost =
      listed.find((file) => this.folder.sizeOf(file) === 0) ??
      (this.folder.sizeOf(SHORELINE) < shoreBytes && SHORELINE);
    if (lost)
      throw new InputError(`${lost} is missing or cut short; remove ${CHECKPOINT_FILE} to resume from the start`);
    this.folder.writeJson("manifest.json", this.manifest, 0);
    this.folder.reopenTable(SHORELINE, shoreBytes);
    const kept = new Set(listed);
    for (const file of filesOfRun(this.folder.path)) {
      if (file === "final.csv" || (file.startsWith("frames/") && !kept.has(file))) this.folder.remove(file);
    }
  }

  /** Returns the length of the table of shorelines. The gauges' tables and the history are written anew. */
  private persist(archive: Archive): number {
    this.simulation.persist(archive);
    const manifest = archive.swap("manifest", new TextEncoder().encode(JSON.stringify(this.manifest)));
    Object.assign(this.manifest, JSON.parse(new TextDecoder().decode(manifest)));
    const [version, seconds, shoreBytes] = archive.numbers(
      "folder",
      this.storedVersion ?? -1,
      this.solvedSeconds,
      this.folder.sizeOf(SHORELINE),
    );
    [this.storedVersion, this.solvedSeconds] = [version, seconds];
    return shoreBytes;
  }

  writeSummary(summary: Summary): void {
    this.folder.writeJson("summary.json", summary);
  }

  private writeFinal(): void {
    const { mesh, bed, depth, u, v } = this.simulation.water;
    const rows = rowsOf([mesh.x, mesh.y, mesh.area, bed, depth, u, v], 0);
    this.folder.addRows("final.csv", ["x", "y", "area", "bed", "depth", "u", "v"], rows);
  }

  private addGeometry({ x, y, area, cells }: Mesh, bed: Float64Array): void {
    const { geometries } = this.manifest;
    geometries.push(this.folder.writeArrays(numbered("geometry", geometries.length), { x, y, area, bed, cells }));
  }

  private addGaugeRows(): void {
    const { times, records } = this.simulation.gauges;
    const from = this.gaugeRowsWritten;
    const surfaces = rowsOf([times, ...records.map(({ surface }) => surface)], from);
    this.folder.addRows("gauges.csv", ["time", ...records.map(({ name }) => name)], surfaces);
    const velocities = rowsOf([times, ...records.flatMap(({ u, v }) => [u, v])], from);
    this.folder.addRows(
      "velocities.csv",
      ["time", ...records.flatMap(({ name }) => [`${name}.u`, `${name}.v`])],
      velocities,
    );
    this.gaugeRowsWritten = times.length;
  }

  private addHistoryRows(): void {
    const { history } = this.simulation;
    const columns = HISTORY_COLUMNS.map((name) => history[name]);
    this.folder.addRows(HISTORY, HISTORY_COLUMNS, withBlanks(rowsOf(columns, this.historyRowsWritten)));
    this.historyRowsWritten = history.time.length;
    this.manifest.history = HISTORY;
  }
}

function* rowsOf(columns: readonly ArrayLike<number>[], from: number): Generator<number[]> {
  for (let row = from; row < columns[0].length; row++) yield columns.map((column) => column[row]);
}

function* withBlanks(rows: Iterable<number[]>): Generator<(number | "")[]> {
  for (const row of rows) yield row.map((value) => (Number.isNaN(value) ? "" : value));
}
