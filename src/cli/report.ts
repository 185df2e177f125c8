/** What the commands tell a person about a case and its result. */
import { show, showPlace } from "../errors.js";
import { outputBytes } from "../io/folder-lock.js";
import type { Summary } from "../io/format.js";
import type { Runup } from "../simulation/observers/runup.js";
import type { Simulation } from "../simulation/simulation.js";
import { siteOf } from "../solver/solver.js";

type Row = readonly [label: string, text: string];

/** `toLocaleString` would take 15 ms to load its tables, a tenth of a small run. */
export const counted = (count: number): string => `${Math.round(count)}`.replace(/\B(?=(\d{3})+$)/g, ",");

export function tabulate(rows: readonly Row[]): string {
  const width = Math.max(...rows.map(([label]) => label.length));
  return rows.map(([label, text]) => `  ${label.padEnd(width)}  ${text}`).join("\n");
}

/** A node's place to a hundred-thousandth of the domain, wherever the domain lies. */
function placeOf({ cloud, description: { problem } }: Simulation, x: number, y: number): string {
  const [x0, y0, x1, y1] = cloud.domain.bounds;
  const [low, high, place] = [
    [x0, y0],
    [x1, y1],
    [x, y],
  ].map(([a, b]) => problem.toCase?.(a, b) ?? [a, b]);
  const unit = 10 ** Math.floor(Math.log10(Math.max(high[0] - low[0], high[1] - low[1])) - 3);
  return showPlace(Math.round(place[0] / unit) * unit, Math.round(place[1] / unit) * unit, cloud.dimension);
}

function describePlane({ description: { georeference } }: Simulation): Row[] {
  if (!georeference) return [];
  const { name, definition, plane, distortion } = georeference;
  const solved = plane === definition ? "as it stands" : `in a local projection (${plane.match(/proj=(\w+)/)?.[1]})`;
  return [
    ["crs", `${name.slice(0, 40)}, solved ${solved}; lengths are distorted by up to ${show(100 * distortion, 2)} %`],
  ];
}

function rangeOf(values: Float64Array): string {
  return `${show(
    values.reduce((a, b) => Math.min(a, b)),
    4,
  )} to ${show(
    values.reduce((a, b) => Math.max(a, b)),
    4,
  )} m`;
}

function describeSource({ cloud: { x, y }, description: { problem, time } }: Simulation): Row[] {
  const { seaLevel, initial, bedMotion } = problem;
  if (!seaLevel) return [];
  const lifts = x.map(
    (_, i) => initial.surface(x[i], y[i]) - seaLevel(x[i], y[i]) + (bedMotion?.at(x[i], y[i])(time.end) ?? 0),
  );
  return [["source", `lifts the surface by ${rangeOf(lifts)}`]];
}

function describeNodes({ water, wetDepth, description }: Simulation): string {
  if (water.onShoreline) return `which give ${counted(water.mesh.count)} particles`;
  const wet = `${counted(water.depth.filter((depth) => depth > wetDepth).length)} of them wet`;
  return description.adapt ? `at first refined to ${counted(water.mesh.count)}, ${wet}` : wet;
}

export function describeSetup(simulation: Simulation): string {
  const { cloud, water, method, description, wetDepth } = simulation;
  const { time, problem } = description;
  const limit = simulation.solver.stepLimit(0, 0);
  const step = time.step ?? simulation.cfl * limit.step;
  const { x, y } = siteOf(limit, simulation.solver);
  const setBy = time.step ? "time.step" : `the node at ${placeOf(simulation, x, y)}`;
  return tabulate([
    ["method", method.name],
    [
      "nodes",
      simulation.solver.ownGrid ?? `${counted(cloud.count)} in ${cloud.dimension}D, ${describeNodes(simulation)}`,
    ],
    ...describePlane(simulation),
    ["bed", rangeOf(simulation.bed)],
    ...describeSource(simulation),
    ["depth", `${rangeOf(water.mesh.count > 0 ? water.depth : Float64Array.of(0))}; wet above ${show(wetDepth, 3)} m`],
    [
      "boundaries",
      Object.entries(problem.boundaries)
        .map(([name, { type }]) => `${name} ${type}`)
        .join(", "),
    ],
    [
      "steps",
      step < Infinity
        ? `about ${counted(time.end / step)} of ${show(step, 3)} s, set by ${setBy}`
        : "set by the water to come",
    ],
    ["memory", `about ${counted(100 + (Math.max(cloud.count, water.mesh.count) * method.bytesPerNode) / 1e6)} MB`],
    ["frames", `about ${counted(Math.max(1, outputBytes(simulation) / 1e6))} MB`],
  ]);
}

/** More steps than this take days on any cloud worth having. */
const SUSPICIOUS_STEPS = 1e7;

export function warningsOf({ cloud, bed, water, description, solver }: Simulation): string[] {
  const steps = description.time.end / (description.time.step ?? solver.stepLimit(0, 0).step);
  const { merged, added } = cloud.repairs;
  const { boundaries, initial } = description.problem;
  const isWet = ({ node }: { node: number }): boolean => initial.surface(cloud.x[node], cloud.y[node]) > bed[node];
  const drySides = Object.keys(boundaries).filter(
    (name) =>
      boundaries[name].type === "wave" && !cloud.boundary.faces.some((face) => face.name === name && isWet(face)),
  );
  const isForced = Object.values(boundaries).some((side) => "surface" in side || "rate" in side);
  return [
    merged > 0 && `note: ${counted(merged)} duplicate nodes were merged`,
    added > 0 && `note: ${counted(added)} nodes were added to complete the boundary`,
    ...(description.warnings ?? []),
    ...drySides.map(
      (name) => `warning: the wave at ${name} starts on dry land. The bed is an elevation, negative under the sea`,
    ),
    steps > SUSPICIOUS_STEPS &&
      `warning: this needs some ${counted(steps)} steps. If the coordinates are degrees, set crs: EPSG:4326`,
    !isForced &&
      water.depth.every((depth) => depth === 0) &&
      "warning: there is no water: the surface is below the bed everywhere. Does the bed's file need positive: down?",
  ].filter((message) => message !== false);
}

/** A volume error above this fraction is more than round-off. */
const BALANCED = 1e-10;

export function describeResult(
  simulation: Simulation,
  { method, nodes, runup, volume, scheme, errors }: Summary,
): string {
  const describeRunup = ({ max, x, y, time }: Runup): string =>
    max === null || x === null || y === null || time === null
      ? "no shoreline"
      : `${show(max, 4)} m at ${placeOf(simulation, x, y)}, t = ${show(time, 4)} s`;
  const { times, records } = simulation.gauges;
  const startsDry = (name: string): boolean => {
    const { problem, output } = simulation.description;
    return problem.initial.surface(...output.gauges[name]) <= problem.bed(...output.gauges[name]);
  };
  const rows: Row[] = [
    ...(nodes === simulation.cloud.count || simulation.solver.ownGrid
      ? []
      : [["nodes", `${counted(nodes)} at the end`] as const]),
    ...describePlane(simulation),
    ["run-up", describeRunup(runup)],
    ...Object.entries(runup.regions).map(([name, region]): Row => [`  ${name}`, describeRunup(region)]),
    ...records.map(({ name, surface }): Row => {
      if (startsDry(name) && surface.every((value) => value === surface[0]))
        return [`gauge ${name}`, `dry throughout, on a bed at ${show(surface[0], 4)} m`];
      const peak = surface.reduce((best, value, k) => (value > surface[best] ? k : best), 0);
      return [`gauge ${name}`, `highest ${show(surface[peak], 4)} m, t = ${show(times[peak], 4)} s`];
    }),
    [
      "volume",
      `${volume.relativeError < BALANCED ? "balanced to" : "gained or lost"} ${volume.relativeError.toExponential(1)} of itself`,
    ],
  ];
  if (scheme && scheme.wet !== null) {
    // Rounded down, so that 100 % means all.
    const percent = (share: number): string => `${Math.floor(1000 * share + 1e-9) / 10} %`;
    const shore = scheme.shore === null ? "" : ` and ${percent(scheme.shore)} of the shore's`;
    const rest = scheme.wet < 1 ? "; the upwind scheme of fpm solved the rest" : "";
    rows.push(["scheme", `${method} solved ${percent(scheme.wet)} of the wet nodes${shore}${rest}`]);
  }
  const error = errors?.depth.relativeL1;
  if (typeof error === "number")
    rows.push(["depth error", `${error.toExponential(2)} (relative L1, against the exact solution)`]);
  return tabulate(rows);
}
