/** Tells the sea from films and ponds: a body of wet nodes is sea if it holds a node of at least some depth. */
import { isOwn, type Subdomain } from "../../cloud/subdomain.js";
import type { WaterGraph } from "../../solver/solver.js";

enum Body {
  Unknown,
  /** Not sea, as far as this rank's own nodes tell. */
  Pond,
  Sea,
}

export class SeaSearch {
  private bodies = new Uint8Array(0);
  /** The nodes whose body is known, so that a new state costs no pass over all. */
  private readonly known: number[] = [];
  /** A binary heap of the nodes to go on from, the deepest on top. */
  private readonly front: number[] = [];
  private graph!: WaterGraph;
  private seaDepth = 0;
  /** Whether this rank has learnt something that another may need. */
  private hasNews = false;

  constructor(
    private readonly wetDepth: number,
    private readonly subdomain?: Subdomain,
  ) {}

  /** Forgets the last state. */
  begin(graph: WaterGraph, seaDepth: number): void {
    for (const node of this.known) this.bodies[node] = Body.Unknown;
    this.known.length = 0;
    if (this.bodies.length < graph.count) this.bodies = new Uint8Array(2 * graph.count);
    [this.graph, this.seaDepth, this.hasNews] = [graph, seaDepth, false];
  }

  isKnownPond(node: number): boolean {
    return this.bodies[node] === Body.Pond;
  }

  /** Searches from a wet node, deepest first, which leads down to the sea by about the shortest way. */
  isSea(start: number): boolean {
    const { graph, bodies, known, front, wetDepth, subdomain } = this;
    if (bodies[start] !== Body.Unknown) return bodies[start] === Body.Sea;
    const first = known.length;
    let [isFound, isCut] = [false, false];
    front.length = 0;
    this.visit(start);
    while (!isFound && front.length > 0) {
      const node = this.takeDeepest();
      isFound = graph.depth(node) >= this.seaDepth;
      for (let slot = 0, degree = graph.degree(node); !isFound && slot < degree; slot++) {
        const other = graph.neighbour(node, slot);
        if (!(graph.depth(other) > wetDepth)) continue;
        if (!isOwn(subdomain, other)) isCut = true;
        else if (bodies[other] === Body.Unknown) this.visit(other);
        else isFound = bodies[other] === Body.Sea;
      }
    }
    if (isFound) for (let k = first; k < known.length; k++) bodies[known[k]] = Body.Sea;
    else this.hasNews ||= isCut;
    return isFound;
  }

  /** Follows the ponds that reach a rank's edge into the other ranks, until nothing changes. All ranks call it together. */
  joinRanks(): void {
    const { graph, bodies, subdomain } = this;
    const meet = (halo: number, from: Float64Array, at: number): void => {
      for (let slot = 0; from[at] !== Body.Unknown && slot < graph.degree(halo); slot++) {
        const node = graph.neighbour(halo, slot);
        if (!isOwn(subdomain, node) || !(graph.depth(node) > this.wetDepth)) continue;
        if (from[at] === Body.Sea && bodies[node] === Body.Pond) this.markSea(node);
        else if (from[at] === Body.Pond && bodies[node] === Body.Unknown) this.isSea(node);
        else continue;
        this.hasNews = true;
      }
    };
    const tell = (node: number, into: Float64Array, at: number): void => {
      into[at] = bodies[node];
    };
    while (subdomain?.total(Number(this.hasNews))) {
      this.hasNews = false;
      subdomain.exchange(1, tell, meet);
    }
  }

  private markSea(start: number): void {
    const { graph, bodies } = this;
    const pending = [start];
    bodies[start] = Body.Sea;
    for (const node of pending) {
      for (let slot = 0; slot < graph.degree(node); slot++) {
        const other = graph.neighbour(node, slot);
        if (bodies[other] !== Body.Pond) continue;
        bodies[other] = Body.Sea;
        pending.push(other);
      }
    }
  }

  private visit(node: number): void {
    const { graph, front } = this;
    this.bodies[node] = Body.Pond;
    this.known.push(node);
    const depth = graph.depth(node);
    let at = front.length;
    for (; at > 0 && graph.depth(front[(at - 1) >> 1]) < depth; at = (at - 1) >> 1) front[at] = front[(at - 1) >> 1];
    front[at] = node;
  }

  private takeDeepest(): number {
    const { graph, front } = this;
    const deepest = front[0];
    const last = front.pop() as number;
    if (front.length === 0) return deepest;
    let at = 0;
    for (let child = 1; child < front.length; child = 2 * at + 1) {
      if (child + 1 < front.length && graph.depth(front[child + 1]) > graph.depth(front[child])) child++;
      if (graph.depth(front[child]) <= graph.depth(last)) break;
      front[at] = front[child];
      at = child;
    }
    front[at] = last;
    return deepest;
  }
}
