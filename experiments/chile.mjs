// How the tsunami of 2010 off Chile is scored.
import { loadCase } from "strandline";
import { solveCase } from "./channels.mjs";

const AFTER_CREST = 12_300;

/** The greatest difference from GeoClaw's grid of the same fault's uplift, as a share of that grid's range. */
export async function scoreUplift() {
  const set = { domain: { box: [-77, -40, -67, -30] }, bed: 0, output: {}, measured: null };
  const { problem: own } = await loadCase("chile-2010", { set });
  const source = { bed: { data: "chile2010/dtopo_usgs100227.tt3" } };
  const { problem: grid } = await loadCase("chile-2010", { set: { ...set, source } });
  const [west, south, east, north] = own.domain.bounds;
  const along = (from, to) => Array.from({ length: 200 }, (_, k) => from + ((k + 0.5) * (to - from)) / 200);
  const places = along(west, east)
    .flatMap((x) => along(south, north).map((y) => [x, y]))
    .filter(([x, y]) => own.domain.contains(x, y));
  const theirs = places.map(([x, y]) => grid.bedMotion.at(x, y)(1));
  const off = places.map(([x, y], k) => Math.abs(own.bed(x, y) - theirs[k]));
  return Math.max(...off) / (Math.max(...theirs) - Math.min(...theirs));
}

/** The first crest is the highest point after the shaking. */
function crestOf(times, surface) {
  const late = [...times.keys()].filter((k) => times[k] > 9000 && times[k] < AFTER_CREST);
  const top = late.reduce((a, b) => (surface[b] > surface[a] ? b : a));
  return { time: times[top], height: surface[top] };
}

export async function scoreDart(set) {
  const { gauges, description, cloud } = await solveCase("chile-2010", { "time.end": AFTER_CREST, ...set });
  const { at, surface } = description.measured.gauges.dart32412;
  return { nodes: cloud.count, own: crestOf(gauges.times, gauges.records[0].surface), record: crestOf(at, surface) };
}
