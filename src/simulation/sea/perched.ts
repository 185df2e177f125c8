/**
 * On a coarse cloud, a film that a wave has left on a ledge is still a neighbour of the sea, which lies metres below.
 * Such a film is perched. A tongue that climbs a beach is not, as the surface behind it rises too.
 */
import type { WaterGraph } from "../../solver/solver.js";

/** A film is perched if the water below it falls short of its bed by this many times the film's depth, */
const GAP_IN_DEPTHS = 5;
/** and by this many times what that water's surface rises over one edge. */
const GAP_IN_RISES = 2;

/** A longer film is a sheet that runs back into the sea. One more ring is read, and a rank's halo has five. */
const MAX_FILM_NODES = 3;

const surfaceAt = (graph: WaterGraph, node: number): number => graph.bed(node) + graph.depth(node);

/** Among the node and its wet neighbours. */
function lowestAround(graph: WaterGraph, node: number, wetDepth: number): number {
  let lowest = node;
  for (let slot = 0; slot < graph.degree(node); slot++) {
    const other = graph.neighbour(node, slot);
    if (graph.depth(other) > wetDepth && surfaceAt(graph, other) < surfaceAt(graph, lowest)) lowest = other;
  }
  return lowest;
}

/** Whether much deeper water beside the node stands above its bed. */
function isFed(graph: WaterGraph, node: number): boolean {
  for (let slot = 0; slot < graph.degree(node); slot++) {
    const other = graph.neighbour(node, slot);
    if (graph.depth(other) > GAP_IN_DEPTHS * graph.depth(node) && surfaceAt(graph, other) > graph.bed(node))
      return true;
  }
  return false;
}

/** If a wet node is part of a perched film, the surface at the film's foot; otherwise ∞. */
export function levelBelowFilm(graph: WaterGraph, wet: number, wetDepth: number): number {
  let [node, below] = [wet, lowestAround(graph, wet, wetDepth)];
  for (let hop = 0; hop < MAX_FILM_NODES && !isFed(graph, node); hop++) {
    const level = surfaceAt(graph, below);
    const gap = graph.bed(node) - level;
    if (!(gap > GAP_IN_DEPTHS * graph.depth(node))) break;
    const next = lowestAround(graph, below, wetDepth);
    if (gap > GAP_IN_RISES * (level - surfaceAt(graph, next))) return level;
    [node, below] = [below, next];
  }
  return Infinity;
}
