// Records the greatest depth and speed at each node of the starting cloud. The cell that contains the node is found by
// a walk from that of the last step, and fields are interpolated linearly: φ = φ_a + λ_b (φ_b − φ_a) + λ_c (φ_c − φ_a).
import { addressOf, indexAt, numberOf } from "../context";
import { add, both, first, lengthSquared, mul, second, sub } from "../simd";
import { Kind, Pfem, Probe, State } from "./layout";
import { byteOf, cross, firstSlotOf, setNumber, stateOf, vectorOf } from "./records";

/** Water passes a few cells in a step at most. A walk that is longer than this goes on in the next step. */
const MAX_HOPS = 24;

/** A point is in a cell if no barycentric coordinate is below minus this, which allows for round-off. */
const CELL_TOLERANCE: f64 = 1e-6;

export function recordMaxima(context: usize, begin: usize, end: usize): void {
  for (let node = begin; node < end; node++) {
    const probe = addressOf(context, Pfem.Probes) + node * (Probe.Words * 8);
    const hosts = addressOf(context, Pfem.Hosts) + node * 8;
    let host = indexAt(hosts, 0);
    while (byteOf(context, Pfem.Kinds, host) === Kind.Removed) host = neighbourOf(context, host, 0);
    let slot = <u32>indexAt(hosts, 1);
    for (let hop = 0; hop < MAX_HOPS && !recordInCell(context, probe, host, slot); hop++) {
      const degree = byteOf(context, Pfem.Degrees, host);
      for (slot = 0; slot < degree && !recordInCell(context, probe, host, slot); ) slot++;
      if (slot < degree) break;
      host = nearestNeighbour(context, host, vectorOf(probe, Probe.X));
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
  let minDistance: f64 = Infinity;
  for (let slot: u32 = 0; slot < byteOf(context, Pfem.Degrees, host); slot++) {
    const other = neighbourOf(context, host, slot);
    const distance = lengthSquared(sub(vectorOf(stateOf(addressOf(context, Pfem.States), other), State.X), point));
    if (distance >= minDistance) continue;
    nearest = other;
    minDistance = distance;
  }
  return nearest;
}

function interpolate(a: usize, b: usize, c: usize, word: i32, weightB: f64, weightC: f64): v128 {
  const base = vectorOf(a, word);
  const change = add(
    mul(both(weightB), sub(vectorOf(b, word), base)),
    mul(both(weightC), sub(vectorOf(c, word), base)),
  );
  return add(base, change);
}

/** Whether the cell that starts at this slot contains the probe. If so, updates the probe's maxima. */
function recordInCell(context: usize, probe: usize, host: usize, slot: u32): bool {
  const isLine = numberOf(context, Pfem.Dimension) === 1;
  const degree = byteOf(context, Pfem.Degrees, host);
  if (slot + (isLine ? 0 : byteOf(context, Pfem.IsOnBoundary, host)) >= degree) return false;
  const a = stateOf(addressOf(context, Pfem.States), host);
  const b = stateOf(addressOf(context, Pfem.States), neighbourOf(context, host, slot));
  const c = stateOf(addressOf(context, Pfem.States), neighbourOf(context, host, slot + 1 < degree ? slot + 1 : 0));
  const point = sub(vectorOf(probe, Probe.X), vectorOf(a, State.X));
  const toB = sub(vectorOf(b, State.X), vectorOf(a, State.X));
  const toC = isLine ? f64x2(0, 1) : sub(vectorOf(c, State.X), vectorOf(a, State.X));
  const perTwiceArea = 1 / cross(toB, toC);
  const weightB = cross(point, toC) * perTwiceArea;
  const weightC = cross(toB, point) * perTwiceArea;
  if (!(weightB >= -CELL_TOLERANCE && weightC >= -CELL_TOLERANCE && weightB + weightC <= 1 + CELL_TOLERANCE))
    return false;

  // Depth is the interpolated surface over the probe's own bed, capped so that a film across a hollow does not fill it.
  const depthAndSurface = interpolate(a, b, c, State.Depth, weightB, weightC);
  const depth = min(second(depthAndSurface) - numberOf(probe, Probe.Bed), 2 * first(depthAndSurface));
  if (depth <= numberOf(context, Pfem.WetDepth)) return true;
  const speedSquared = lengthSquared(interpolate(a, b, c, State.U, weightB, weightC));
  if (depth > numberOf(probe, Probe.MaxDepth)) setNumber(probe, Probe.MaxDepth, depth);
  if (speedSquared > numberOf(probe, Probe.MaxSpeedSquared)) setNumber(probe, Probe.MaxSpeedSquared, speedSquared);
  return true;
}
