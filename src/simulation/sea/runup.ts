/** The run-up at one time: the highest point of the shoreline of the water that is joined to the sea. */
import { isOwn, type Subdomain } from "../../cloud/subdomain.js";
import { naturalNeighbours } from "../../cloud/topology/mesh.js";
import type { Water } from "../../problem/water.js";
import type { WaterGraph } from "../../solver/solver.js";
import { MAX_RISE, ShoreLocator } from "../shoreline/locator.js";
import { MeshGraph } from "./mesh-graph.js";
import { levelBelowFilm } from "./perched.js";
import { SeaSearch } from "./search.js";

/** A body of water is sea if somewhere it has this fraction of the greatest depth. */
const SEA_FRACTION = 0.1;

export class SeaRunup {
  private readonly search: SeaSearch;
  /** The place in the list of shore nodes that was highest last time. Starting there rules most others out at once. */
  private favourite = 0;

  constructor(
    private readonly wetDepth: number,
    private readonly subdomain?: Subdomain,
  ) {
    this.search = new SeaSearch(wetDepth, subdomain);
  }

  /** −∞ if the sea has no shoreline. With ranks, it is that of the own nodes, and all ranks call it together. */
  of(graph: WaterGraph, deepest: number): number {
    const { search, subdomain, favourite } = this;
    const shore = graph.shoreNodes(this.wetDepth);
    const undecided: number[] = [];
    let highest = -Infinity;
    search.begin(graph, SEA_FRACTION * deepest);
    for (let turn = 0; turn < shore.length; turn++) {
      const at = (favourite + turn) % shore.length;
      const node = shore[at];
      if (!isOwn(subdomain, node)) continue;
      const height = search.isKnownPond(node) ? Infinity : this.heightAt(graph, node, highest);
      if (!(height > highest)) continue;
      if (search.isSea(node)) [highest, this.favourite] = [height, at];
      else if (subdomain) undecided.push(node);
    }
    search.joinRanks();
    for (const node of undecided)
      if (search.isSea(node)) highest = Math.max(highest, this.heightAt(graph, node, highest));
    return highest;
  }

  /** The shoreline's highest point beside a wet node; or −∞, if that cannot be above `floor`. */
  private heightAt(graph: WaterGraph, wet: number, floor: number): number {
    const { wetDepth } = this;
    const surface = graph.bed(wet) + graph.depth(wet);
    let highestBed = graph.bed(wet);
    let spread = 0;
    for (let slot = 0, degree = graph.degree(wet); slot < degree; slot++) {
      const other = graph.neighbour(wet, slot);
      const depth = graph.depth(other);
      if (depth > wetDepth) spread = Math.max(spread, Math.abs(graph.bed(other) + depth - surface));
      else highestBed = Math.max(highestBed, graph.bed(other));
    }
    // The locator's own bounds spare locating the shoreline along most of a coast.
    const ceiling = graph.hasShoreParticles
      ? Math.max(highestBed, surface)
      : Math.min(highestBed, surface + MAX_RISE * spread);
    if (!(ceiling > floor)) return -Infinity;
    const { water, neighbours, node } = graph.around(wet);
    const locator = new ShoreLocator(water, neighbours, wetDepth);
    let height = -Infinity;
    for (let k = neighbours.start[node]; k < neighbours.start[node + 1]; k++) {
      const dry = neighbours.nodes[k];
      if (water.depth[dry] <= wetDepth) height = Math.max(height, locator.between(node, dry).z);
    }
    return height > floor ? Math.min(ceiling, height, levelBelowFilm(graph, wet, wetDepth)) : -Infinity;
  }
}

/** That of one frame. */
export function seaRunupOf(water: Water, wetDepth: number): number {
  const deepest = water.depth.reduce((a, b) => Math.max(a, b), 0);
  return new SeaRunup(wetDepth).of(new MeshGraph(water, naturalNeighbours(water.mesh)), deepest);
}
