// Second pass: depth is a particle's volume over its third of the triangles around it. Raises the mesh's alarms.
import { addressOf, indexAt, numberOf } from "../context";
import { both, first, greater, lengthSquared, sub } from "../simd";
import { Alarm, Kind, Own, Pfem, STRAIN_BETWEEN_LOOKS, State } from "./layout";
import { byteOf, cross, firstSlotOf, kindOf, ownOf, pairOf, setNumber, stateOf } from "./records";

export function measureParticles(context: usize, begin: usize, end: usize): void {
  const states = addressOf(context, Pfem.States);
  const kinds = addressOf(context, Pfem.Kinds);
  const isLine = numberOf(context, Pfem.Dimension) === 1;
  for (let node = begin; node < end; node++) {
    const kind = kindOf(kinds, node);
    const state = stateOf(states, node);
    const shift = pairOf(state, State.ShiftX);
    // Land moves only on a piston.
    if (kind === Kind.Removed || (kind === Kind.Land && lengthSquared(shift) === 0)) continue;
    const place = pairOf(state, State.X);
    const ring = addressOf(context, Pfem.Rings) + 4 * firstSlotOf(context, node);
    const degree = byteOf(context, Pfem.Degrees, node);
    const isOnRim = byteOf(context, Pfem.IsOnRim, node) > 0;

    let area: f64 = 0;
    let isTangled = false;
    let slip = both(0);
    let previous = sub(pairOf(stateOf(states, indexAt(ring, degree - 1)), State.X), place);
    for (let k: u32 = 0; k < degree; k++) {
      const other = stateOf(states, indexAt(ring, k));
      const reach = sub(pairOf(other, State.X), place);
      slip = greater(slip, both(lengthSquared(sub(pairOf(other, State.ShiftX), shift))));
      if (isLine || k > 0 || !isOnRim) {
        // On a line the ring runs from west to east, and the west end is particle 0.
        const share = isLine ? first(reach) * (k === 0 && node > 0 ? -0.5 : 0.5) : cross(previous, reach) * (1.0 / 6);
        if (share <= 0) isTangled = true;
        area += share;
      }
      previous = reach;
    }

    const own = ownOf(context, node);
    const depth = kind === Kind.Wet ? numberOf(own, Own.Volume) / area : 0;
    const strain = numberOf(own, Own.Strain) + sqrt(first(slip)) / numberOf(own, Own.Size);
    setNumber(own, Own.Area, area);
    setNumber(own, Own.Strain, strain);
    setNumber(state, State.Depth, depth);
    setNumber(state, State.Surface, depth + numberOf(own, Own.Bed));
    const isDue = strain > STRAIN_BETWEEN_LOOKS || kind === Kind.Bank;
    store<u8>(addressOf(context, Pfem.Alarms) + node, isTangled ? Alarm.Tangled : isDue ? Alarm.Inspect : Alarm.None);
  }
}
