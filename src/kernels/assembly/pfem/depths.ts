// Continuity in Lagrangian form, D(h A)/Dt = 0:
//
//   h_i = V_i / A_i,   A_i = a third of the triangles around particle i (its lumped mass).
//
// Birknes and Pedersen (2006) integrate an equation for η instead, which does not conserve mass. This pass also flags
// the particles at which the mesh has deformed or inverted.
import { addressOf, indexAt, numberOf } from "../context";
import { both, first, greater, lengthSquared, sub } from "../simd";
import { Kind, Own, Pfem, REMESH_STRAIN, RemeshFlag, State } from "./layout";
import { byteOf, cross, firstSlotOf, kindOf, ownOf, setNumber, stateOf, vectorOf } from "./records";

export function computeDepths(context: usize, begin: usize, end: usize): void {
  const states = addressOf(context, Pfem.States);
  const kinds = addressOf(context, Pfem.Kinds);
  const isLine = numberOf(context, Pfem.Dimension) === 1;
  for (let node = begin; node < end; node++) {
    const kind = kindOf(kinds, node);
    const state = stateOf(states, node);
    const displacement = vectorOf(state, State.DisplacementX);
    // Land moves only on a piston.
    if (kind === Kind.Removed || (kind === Kind.Land && lengthSquared(displacement) === 0)) continue;
    const position = vectorOf(state, State.X);
    const ring = addressOf(context, Pfem.Rings) + 4 * firstSlotOf(context, node);
    const degree = byteOf(context, Pfem.Degrees, node);
    const isOnBoundary = byteOf(context, Pfem.IsOnBoundary, node) > 0;

    let area: f64 = 0;
    let isInverted = false;
    let relativeMotion = both(0);
    let previous = sub(vectorOf(stateOf(states, indexAt(ring, degree - 1)), State.X), position);
    for (let k: u32 = 0; k < degree; k++) {
      const other = stateOf(states, indexAt(ring, k));
      const offset = sub(vectorOf(other, State.X), position);
      relativeMotion = greater(
        relativeMotion,
        both(lengthSquared(sub(vectorOf(other, State.DisplacementX), displacement))),
      );
      if (isLine || k > 0 || !isOnBoundary) {
        // On a line the ring runs from west to east, and the west end is particle 0.
        const cellArea = isLine
          ? first(offset) * (k === 0 && node > 0 ? -0.5 : 0.5)
          : cross(previous, offset) * (1.0 / 6);
        if (cellArea <= 0) isInverted = true;
        area += cellArea;
      }
      previous = offset;
    }

    const own = ownOf(context, node);
    const depth = kind === Kind.Wet ? numberOf(own, Own.Volume) / area : 0;
    const strain = numberOf(own, Own.Strain) + sqrt(first(relativeMotion)) / numberOf(own, Own.Spacing);
    setNumber(own, Own.Area, area);
    setNumber(own, Own.Strain, strain);
    setNumber(state, State.Depth, depth);
    setNumber(state, State.Surface, depth + numberOf(own, Own.Bed));
    const isDue = strain > REMESH_STRAIN || kind === Kind.Emerged;
    store<u8>(
      addressOf(context, Pfem.RemeshFlags) + node,
      isInverted ? RemeshFlag.Inverted : isDue ? RemeshFlag.Inspect : RemeshFlag.None,
    );
  }
}
