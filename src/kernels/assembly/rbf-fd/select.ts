// Which nodes are wet, which dry ones they need, and which RBF-FD takes through the step.
import { hasMeanDepth, heightsOf, meanDepthOf, setDepth, velocityOf } from "../finite-volume/operations";
import { first } from "../simd";
import {
  baseAt,
  fallbackOf,
  findingsOf,
  firstEntryOf,
  isSolvedAt,
  kindAt,
  kindOf,
  marginOf,
  minDepthOf,
  needsGhostAt,
  Start,
  startAt,
  stencilNodeOf,
} from "./fields.generated";
import { Finding, NodeKind } from "./kinds";
import { setBlend } from "./viscosity";

export function isWet(context: usize, node: usize): bool {
  return kindOf(context, node) === NodeKind.Wet;
}

/** The finite-volume scheme of a conservative hybrid then steps from the means. */
export function saveStart(context: usize, begin: usize, end: usize): void {
  const fallback = fallbackOf(context);
  for (let node = begin; node < end; node++) {
    const heights = heightsOf(fallback, node);
    v128.store(startAt(context, node), heights, Start.Depth);
    v128.store(startAt(context, node), velocityOf(fallback, node), Start.U);
    store<u8>(kindAt(context, node), first(heights) > minDepthOf(context) ? NodeKind.Wet : NodeKind.Dry);
    if (hasMeanDepth(fallback) && isWet(context, node)) setDepth(fallback, node, meanDepthOf(fallback, node));
  }
}

export function markGhosts(context: usize, begin: usize, end: usize): void {
  for (let node = begin; node < end; node++) {
    if (!isWet(context, node)) continue;
    for (let entry = firstEntryOf(context, node), to = firstEntryOf(context, node + 1); entry < to; entry++) {
      const other = stencilNodeOf(context, entry);
      if (!isWet(context, other)) store<u8>(needsGhostAt(context, other), 1);
    }
  }
}

/** RBF-FD solves a node when nothing near it is troubled, which leaves a margin for a bore to move into. */
export function chooseNodes(context: usize, begin: usize, end: usize): void {
  for (let node = begin; node < end; node++) {
    const from = firstEntryOf(context, node);
    const to = firstEntryOf(context, node + 1);
    const margin = min(to, from + <usize>marginOf(context));
    let found: usize = 0;
    for (let entry = from; entry < margin; entry++) found |= findingsOf(context, stencilNodeOf(context, entry));
    const isSolved =
      isWet(context, node) && !(found & Finding.Troubled) && !(findingsOf(context, node) & Finding.Unfit);
    store<bool>(isSolvedAt(context, node), isSolved);
    for (let entry = margin; entry < to; entry++) found |= findingsOf(context, stencilNodeOf(context, entry));
    setBlend(context, node, (found & (Finding.Troubled | Finding.Unfit)) !== 0);
    if (isSolved) continue;
    v128.store(baseAt(context, node), v128.load(startAt(context, node), Start.Depth), Start.Depth);
    v128.store(baseAt(context, node), v128.load(startAt(context, node), Start.U), Start.U);
  }
}
