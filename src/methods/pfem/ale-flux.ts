/**
 * The ALE flux: the water that flows past nodes that are stationary or partly Eulerian, and through open boundaries.
 *
 *   dV_i/dt = −∫ N_i ∇·(h (u − w)),   w = (1 − θ) u the mesh's velocity,
 *
 * in the Galerkin form that matches the change in the nodes' areas. Birknes and Pedersen (2006) have w = u and no open
 * boundaries. Particles enter and leave by the ordinary insertions and merges beside these nodes.
 */
import { FILM_RATIO, Own, State } from "../../kernels/assembly/pfem/layout.js";
import { type FaceState, inFrameOf, type OpenFace, type OpenSide } from "../../problem/boundaries/open-boundary.js";
import { ExactSum } from "../../problem/water.js";
import { isStationary } from "./constraints.js";
import type { Edits } from "./edits.js";
import type { Particles } from "./particles.js";
import { addWater, hasRecipient } from "./remap.js";
import type { Walls } from "./walls.js";

/** Water goes at most this many spacings past a node in a step, so that a particle is merged before it arrives. */
const MAX_TRAVEL = 0.25;

/** The strain that is added for each spacing that water flows past a particle. */
const STRAIN_PER_SPACING = 0.1;

/** Positivity: a particle gives at most this fraction of its volume at once. The rest covers round-off. */
const MAX_OUTFLOW_FRACTION = 1 - 1e-14;

/** Each takes about three quarters off the mid-step state's error, which is of first order. */
const MIDPOINT_ITERATIONS = 4;

interface Crossing {
  readonly face: OpenFace;
  readonly state: FaceState;
  readonly pressureFlux: number;
  /** The depth that a level gives its node at the end of the step. */
  readonly imposed: number | undefined;
}

export class AleFlux {
  readonly inflow = new ExactSum();
  private readonly stationary: number[];
  private readonly isStationaryNode: Uint8Array;
  private readonly openNodes: readonly number[];
  private readonly midDepths: Float64Array;
  private imposed: { node: number; depth: number }[] = [];

  constructor(
    private readonly particles: Particles,
    walls: Walls,
    private readonly edits: Edits,
    private readonly openSides: readonly OpenSide[],
    private readonly gravity: number,
    private readonly dryDepth: number,
  ) {
    this.stationary = [...walls.constraints].filter(([, constraint]) => isStationary(constraint)).map(([node]) => node);
    this.openNodes = [...new Set(openSides.flatMap(({ faces }) => faces.map(({ node }) => node)))];
    this.midDepths = new Float64Array(particles.cloud.count);
    this.isStationaryNode = new Uint8Array(particles.kinds.length);
    for (const node of this.stationary) this.isStationaryNode[node] = 1;
  }

  /** The greatest CFL rate at these nodes, with the boundary conditions at `time`. */
  cflRate(time: number): { rate: number; node: number } {
    const { particles } = this;
    const fastest = { rate: 0, node: 0 };
    const consider = (node: number, speed: number, celerity: number): void => {
      const rate = Math.max(speed / MAX_TRAVEL, 2 * (speed + celerity)) / particles.spacingAt(node);
      if (rate > fastest.rate) Object.assign(fastest, { rate, node });
    };
    for (const node of this.stationary)
      consider(node, Math.hypot(particles.get(node, State.U), particles.get(node, State.V)), 0);
    this.eachFace(time, (_, { node }, { h, u }) => consider(node, Math.abs(u), Math.sqrt(this.gravity * h)));
    return fastest;
  }

  /** Wets the dry nodes through which water is about to come, and lets the last drop out. */
  wetInflowNodes(time: number): void {
    this.particles.inflowNodes.clear();
    this.eachFace(time, (_, { node, nx, ny }, { h, u, along }) => {
      if (!(u < 0 && h > this.dryDepth)) return this.drainLastDrop(node);
      this.particles.inflowNodes.add(node);
      if (!this.particles.isWet(node)) this.edits.wet(node, 0, h, u * nx - along * ny, u * ny + along * nx);
    });
  }

  private drainLastDrop(node: number): void {
    const { particles } = this;
    if (!particles.isWet(node) || particles.get(node, State.Depth) >= this.dryDepth || hasRecipient(particles, node))
      return;
    this.inflow.add(-particles.own(node, Own.Volume));
    particles.fill(node, 0);
    this.edits.dry(node);
  }

  /** Moves the water of one step: after the particles have moved, and before their new areas are computed. */
  apply(time: number, step: number): void {
    const { particles } = this;
    const { crossings, velocities } = this.solveMidStep(time, step);
    const transfers: number[] = [];
    for (let node = 0; node < particles.count; node++) {
      const fraction = this.eulerianFractionOf(node);
      if (fraction === 0) continue;
      this.listTransfers(node, fraction * step, transfers);
      // The flux can drain a particle without deforming its cells, so it counts towards the next inspection too.
      const distance =
        fraction * step * Math.sqrt(particles.get(node, State.U) ** 2 + particles.get(node, State.V) ** 2);
      particles.setOwn(
        node,
        Own.Strain,
        particles.own(node, Own.Strain) + (STRAIN_PER_SPACING * distance) / particles.spacingAt(node),
      );
    }

    for (const [node, [u, v]] of velocities) {
      particles.set(node, State.U, u);
      particles.set(node, State.V, v);
    }
    this.imposed = crossings.flatMap(({ face: { node }, imposed }) =>
      imposed === undefined ? [] : { node, depth: imposed },
    );

    // Water comes in before any leaves, so that a node passes on more than it holds.
    const cross = ({ face: { node, nx, ny, length }, state: { h, u, along } }: Crossing): void => {
      const volume = Math.max(-step * length * h * u, -MAX_OUTFLOW_FRACTION * particles.own(node, Own.Volume));
      addWater(particles, node, volume, u * nx - along * ny, u * ny + along * nx);
      this.inflow.add(volume);
    };
    for (const crossing of crossings) if (crossing.state.u < 0) cross(crossing);
    for (let k = 0; k < transfers.length; k += 3) {
      const from = transfers[k];
      const to = transfers[k + 1];
      const volume = Math.min(transfers[k + 2], MAX_OUTFLOW_FRACTION * particles.own(from, Own.Volume));
      addWater(particles, from, -volume, 0, 0);
      addWater(particles, to, volume, particles.get(from, State.U), particles.get(from, State.V));
    }
    for (const crossing of crossings) if (crossing.state.u >= 0) cross(crossing);
    for (const crossing of crossings) this.accelerate(crossing, step);
  }

  /**
   * The states on the open faces at mid-step, by the implicit midpoint rule for the nodes behind them. It leaves those
   * nodes their mid-step velocities, and returns the ones that they had.
   */
  private solveMidStep(
    time: number,
    step: number,
  ): { crossings: Crossing[]; velocities: Map<number, [number, number]> } {
    const { particles, gravity, midDepths } = this;
    const velocities = new Map<number, [number, number]>();
    for (const node of this.openNodes) {
      midDepths[node] = particles.get(node, State.Depth);
      if (particles.isWet(node)) velocities.set(node, [particles.get(node, State.U), particles.get(node, State.V)]);
    }
    for (let iteration = 0; ; iteration++) {
      const crossings: Crossing[] = [];
      const visit = (openSide: OpenSide, face: OpenFace, state: FaceState): void => {
        if (!particles.isWet(face.node)) return;
        const imposed = openSide.imposedDepth(face, time + step, state);
        const pressureFlux = imposed === undefined ? (gravity * (state.h ** 2 - midDepths[face.node] ** 2)) / 2 : 0;
        crossings.push({ face, state, pressureFlux, imposed });
      };
      this.eachFace(time + step / 2, visit, midDepths);
      if (iteration === MIDPOINT_ITERATIONS) return { crossings, velocities };

      for (const [node, [u, v]] of velocities) {
        particles.set(node, State.U, u);
        particles.set(node, State.V, v);
      }
      for (const crossing of crossings) this.accelerate(crossing, step / 2);
      this.predictDepths(crossings, velocities.keys(), step);
    }
  }

  private predictDepths(crossings: readonly Crossing[], wetNodes: Iterable<number>, step: number): void {
    const { particles, midDepths } = this;
    const gains = new Map([...wetNodes].map((node) => [node, 0]));
    const gain = (node: number, volume: number): void => {
      const before = gains.get(node);
      if (before !== undefined) gains.set(node, before + volume);
    };
    const transfers: number[] = [];
    for (const node of new Set([...gains.keys()].flatMap((node) => [node, ...particles.stars.around(node)]))) {
      if (this.eulerianFractionOf(node) > 0) this.listTransfers(node, this.eulerianFractionOf(node) * step, transfers);
    }
    for (let k = 0; k < transfers.length; k += 3) {
      gain(transfers[k], -transfers[k + 2]);
      gain(transfers[k + 1], transfers[k + 2]);
    }
    for (const { face, state } of crossings) gain(face.node, -step * face.length * state.h * state.u);
    for (const [node, gained] of gains) {
      const after = Math.max(0, particles.own(node, Own.Volume) + gained) / particles.area(node);
      if (after >= 0) midDepths[node] = (particles.get(node, State.Depth) + after) / 2;
    }
    for (const { face, imposed } of crossings) {
      if (imposed !== undefined) midDepths[face.node] = (particles.get(face.node, State.Depth) + imposed) / 2;
    }
  }

  /** By the difference between the pressure on the face and the node's own. */
  private accelerate({ face, state, pressureFlux }: Crossing, span: number): void {
    const { particles } = this;
    // A node that the step drains must not be left to take the pressure of the water that it had.
    const depth = Math.max(state.h, this.midDepths[face.node]);
    const mass = Math.max(particles.own(face.node, Own.Volume), (particles.own(face.node, Own.Area) * depth) / 2);
    const deltaSpeed = mass > 0 ? (span * face.length * pressureFlux) / mass : 0;
    particles.set(face.node, State.U, particles.get(face.node, State.U) - deltaSpeed * face.nx);
    particles.set(face.node, State.V, particles.get(face.node, State.V) - deltaSpeed * face.ny);
  }

  private eulerianFractionOf(node: number): number {
    return this.particles.isWet(node)
      ? this.isStationaryNode[node] || this.particles.own(node, Own.EulerianFraction)
      : 0;
  }

  /** Sets the depth where a boundary imposes the level, and counts the difference as inflow. */
  imposeLevels(): void {
    const { particles } = this;
    for (const { node, depth } of this.imposed) {
      if (!particles.isWet(node)) continue;
      const area = particles.own(node, Own.Area);
      this.inflow.add(area * depth - particles.own(node, Own.Volume));
      particles.fill(node, area * depth, area);
    }
  }

  /**
   * Lists donor, recipient and volume for the flux between a node and each neighbour during `span`, on the mesh at
   * mid-step. It takes the neighbour's depth, to match the depth weights of the node's surface gradient.
   */
  private listTransfers(node: number, span: number, transfers: number[]): void {
    const { particles } = this;
    const { stars } = particles;
    const u = particles.get(node, State.U);
    const v = particles.get(node, State.V);
    const degree = stars.degrees[node];
    const across = (slot: number): number => {
      if (stars.isOnBoundary[node] && (slot < 0 || slot === degree)) return 0;
      const other = stars.at(node, slot < 0 ? degree - 1 : slot);
      const x =
        this.midStepPosition(other, State.X, State.DisplacementX) -
        this.midStepPosition(node, State.X, State.DisplacementX);
      const y =
        this.midStepPosition(other, State.Y, State.DisplacementY) -
        this.midStepPosition(node, State.Y, State.DisplacementY);
      return stars.dimension === 1 ? (u * Math.sign(x)) / 2 : (u * y - v * x) / 6;
    };
    for (let slot = 0; slot < degree; slot++) {
      const other = stars.at(node, slot);
      if (!particles.isWet(other)) continue;
      const swept = span * (stars.dimension === 1 ? across(slot) : across(slot + 1) - across(slot - 1));
      const depth = particles.get(other, State.Depth);
      if (swept > 0)
        transfers.push(node, other, swept * Math.min(depth, FILM_RATIO * particles.get(node, State.Depth)));
      else transfers.push(other, node, -swept * depth);
    }
  }

  private midStepPosition(node: number, position: State, displacement: State): number {
    return this.particles.get(node, position) - this.particles.get(node, displacement) / 2;
  }

  private eachFace(
    time: number,
    visit: (openSide: OpenSide, face: OpenFace, state: FaceState) => void,
    depths?: Float64Array,
  ): void {
    const { particles } = this;
    for (const openSide of this.openSides) {
      const inside = openSide.faces.map((face) => {
        const [depth, u, v] = [State.Depth, State.U, State.V].map((word) => particles.get(face.node, word));
        return inFrameOf(face, depths?.[face.node] ?? depth, u, v);
      });
      openSide.states(time, inside).forEach((state, k) => {
        visit(openSide, openSide.faces[k], state);
      });
    }
  }
}
