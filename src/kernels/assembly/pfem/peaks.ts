// Last pass: follows the cell under each node of the starting cloud, and keeps the greatest depth and speed there.
import { addressOf, indexAt, numberOf } from "../context";
import { add, both, first, lengthSquared, mul, second, sub } from "../simd";
import { Kind, Pfem, Probe, State } from "./layout";
import { byteOf, cross, firstSlotOf, pairOf, setNumber, stateOf } from "./records";

/** Water passes a few cells in a step at most. A walk that is longer than this goes on in the next step. */
const MOST_HOPS = 24;

/** A point whose least weight is above minus this is in the cell: it allows for round-off on the boundary. */
const ON_CELL: f64 = 1e-6;

export function notePeaks(context: usize, begin: usize, end: usize): void {
  for (let node = begin; node < end; node++) {
    const probe = addressOf(context, Pfem.Probes) + node * (Probe.Words * 8);
    const hosts = addressOf(context, Pfem.Hosts) + node * 8;
    let host = indexAt(hosts, 0);
    while (byteOf(context, Pfem.Kinds, host) === Kind.Removed) host = neighbourOf(context, host, 0);
    let slot = <u32>indexAt(hosts, 1);
    for (let hop = 0; hop < MOST_HOPS && !noteCell(context, probe, host, slot); hop++) {
      const degree = byteOf(context, Pfem.Degrees, host);
      for (slot = 0; slot < degree && !noteCell(context, probe, host, slot); ) slot++;
      if (slot < degree) break;
      host = nearestNeighbour(context, host, pairOf(probe, Probe.X));
    }
    store<u32>(hosts, <u32>host);
    store<u32>(hosts, slot, 4);
  }
}

function neighbourOf(context: usize, node: usize, slot: u32): usize {
  return indexAt(addressOf(context, Pfem.Rings), firstSlotOf(context, node) + slot);
}

function nearestNeighbour(context: usize, host: usize, point: v128): usize {
  let nearest = host;
  let least: f64 = Infinity;
  for (let slot: u32 = 0; slot < byteOf(context, Pfem.Degrees, host); slot++) {
    const other = neighbourOf(context, host, slot);
    const distance = lengthSquared(sub(pairOf(stateOf(addressOf(context, Pfem.States), other), State.X), point));
    if (distance >= least) continue;
    nearest = other;
    least = distance;
  }
  return nearest;
}

function mixed(a: usize, b: usize, c: usize, word: i32, towardsB: f64, towardsC: f64): v128 {
  const base = pairOf(a, word);
  const change = add(mul(both(towardsB), sub(pairOf(b, word), base)), mul(both(towardsC), sub(pairOf(c, word), base)));
  return add(base, change);
}

/** Whether the cell that starts at this slot holds the probe. If so, its water counts. */
function noteCell(context: usize, probe: usize, host: usize, slot: u32): bool {
  const isLine = numberOf(context, Pfem.Dimension) === 1;
  const degree = byteOf(context, Pfem.Degrees, host);
  if (slot + (isLine ? 0 : byteOf(context, Pfem.IsOnRim, host)) >= degree) return false;
  const a = stateOf(addressOf(context, Pfem.States), host);
  const b = stateOf(addressOf(context, Pfem.States), neighbourOf(context, host, slot));
  const c = stateOf(addressOf(context, Pfem.States), neighbourOf(context, host, slot + 1 < degree ? slot + 1 : 0));
  const point = sub(pairOf(probe, Probe.X), pairOf(a, State.X));
  const toB = sub(pairOf(b, State.X), pairOf(a, State.X));
  const toC = isLine ? f64x2(0, 1) : sub(pairOf(c, State.X), pairOf(a, State.X));
  const perWhole = 1 / cross(toB, toC);
  const towardsB = cross(point, toC) * perWhole;
  const towardsC = cross(toB, point) * perWhole;
  if (!(towardsB >= -ON_CELL && towardsC >= -ON_CELL && towardsB + towardsC <= 1 + ON_CELL)) return false;

  // The surface counts, but a film that spans a hollow does not fill it.
  const column = mixed(a, b, c, State.Depth, towardsB, towardsC);
  const depth = min(second(column) - numberOf(probe, Probe.Bed), 2 * first(column));
  if (depth <= numberOf(context, Pfem.WetDepth)) return true;
  const speedSquared = lengthSquared(mixed(a, b, c, State.U, towardsB, towardsC));
  if (depth > numberOf(probe, Probe.PeakDepth)) setNumber(probe, Probe.PeakDepth, depth);
  if (speedSquared > numberOf(probe, Probe.PeakSpeedSquared)) setNumber(probe, Probe.PeakSpeedSquared, speedSquared);
  return true;
}
