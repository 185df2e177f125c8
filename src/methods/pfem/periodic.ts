/**
 * Periodic sides. Their nodes are stationary, and the water flows past them as at an open boundary. A node and its
 * images each have a part of one star of cells, so together they act as one particle:
 *
 *   h = Σ V / Σ A,    u = Σ V u / Σ V,    ∇φ = Σ A ∇φ / Σ A.
 */

import type { Cloud } from "../../cloud/cloud.js";
import { representatives } from "../../cloud/topology/periodic.js";
import { Gradient, Own, State } from "../../kernels/assembly/pfem/layout.js";
import { requirePeriodicBed } from "../../problem/boundaries/periodic.js";
import { type Problem, periodicAxes } from "../../problem/problem.js";
import type { Water } from "../../problem/water.js";
import type { ParticleMesh } from "./particle-mesh.js";

const AVERAGED = [Gradient.SurfaceX, Gradient.SurfaceY, Gradient.UByX, Gradient.VByX, Gradient.UByY, Gradient.VByY];

/** Each node of a periodic side with its images. */
export function periodicGroups({ boundaries }: Problem, cloud: Cloud, start: Water): number[][] {
  const representative = representatives(cloud, periodicAxes(boundaries));
  const images = cloud.boundary.nodes.map(({ node }) => node).filter((node) => representative[node] !== node);
  requirePeriodicBed(start, images, representative);
  const groups = new Map<number, number[]>();
  for (const image of images)
    groups.set(representative[image], [...(groups.get(representative[image]) ?? [representative[image]]), image]);
  return [...groups.values()];
}

export class PeriodicSides {
  constructor(
    private readonly mesh: ParticleMesh,
    private readonly groups: readonly (readonly number[])[],
  ) {}

  /** Wets the images of a node that has water, so that a flood crosses the side. */
  wetImages(): void {
    const { particles, edits, wetting } = this.mesh;
    for (const group of this.groups) {
      const wet = group.find(
        (node) => particles.isWet(node) && particles.get(node, State.Depth) > 2 * wetting.dryDepth,
      );
      if (wet === undefined) continue;
      const [depth, u, v] = [State.Depth, State.U, State.V].map((word) => particles.get(wet, word));
      for (const node of group) if (!particles.isWet(node)) edits.wet(node, 0, depth, u, v);
    }
  }

  shareWater(): void {
    const { particles } = this.mesh;
    for (const group of this.groups) {
      const wet = group.filter((node) => particles.isWet(node));
      const total = (term: (node: number) => number): number => wet.reduce((sum, node) => sum + term(node), 0);
      const volume = total((node) => particles.own(node, Own.Volume));
      if (wet.length < 2 || volume === 0) continue;
      const depth = volume / total((node) => particles.own(node, Own.Area));
      const [u, v] = [State.U, State.V].map(
        (word) => total((node) => particles.own(node, Own.Volume) * particles.get(node, word)) / volume,
      );
      for (const node of wet) {
        particles.fill(node, depth * particles.own(node, Own.Area), particles.own(node, Own.Area));
        particles.set(node, State.U, u);
        particles.set(node, State.V, v);
      }
    }
  }

  shareGradients(): void {
    const { particles } = this.mesh;
    const { Gradients } = particles.arrays;
    for (const group of this.groups) {
      const wet = group.filter((node) => particles.isWet(node));
      const area = wet.reduce((sum, node) => sum + particles.own(node, Own.Area), 0);
      for (const word of wet.length > 1 ? AVERAGED : []) {
        const sum = wet.reduce(
          (total, node) => total + particles.own(node, Own.Area) * Gradients[node * Gradient.Words + word],
          0,
        );
        for (const node of wet) Gradients[node * Gradient.Words + word] = sum / area;
      }
    }
  }
}
