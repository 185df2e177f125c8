/**
 * Boundary conditions at RBF-FD's boundary nodes. A wall takes away the normal acceleration, in the kernels. An open
 * face pulls its node towards the state U* that its condition gives, by a simultaneous approximation term (Carpenter,
 * Gottlieb and Abarbanel, 1994), which costs the integrator no order:
 *
 *   dU/dt += PENALTY (|u| + c) (length / area) (U* − U).
 */
import type { Cloud } from "../../cloud/cloud.js";
import { meanNormal } from "../../cloud/geometry/boundary.js";
import type { Subdomain } from "../../cloud/subdomain.js";
import type { FiniteVolume } from "../../finite-volume/scheme.js";
import { Trait } from "../../kernels/assembly/rbf-fd/kinds.js";
import { offsetsOf } from "../../kernels/fields.js";
import { isOpen, type Problem } from "../../problem/problem.js";
import { FIELDS } from "./fields.js";
import type { RbfArrays } from "./layout.js";

const Terms = offsetsOf(FIELDS.fields.boundaryTerms);

/** An upwind flux has 1, which is too weak for a one-sided stencil of high degree. */
const PENALTY = 1.5;

/** The most that the pull may be over one step, for the integrator's stability. */
const MAX_PULL = 1.5;

export class Boundaries {
  /** Where each boundary node's terms begin. */
  private readonly places = new Map<number, number>();
  private readonly openLength = new Map<number, number>();
  /** For each open half-edge, its mass flux as a mean over the step. */
  private readonly fluxes = new Map<number, number>();

  constructor(
    { boundaries }: Problem,
    { boundary }: Cloud,
    private readonly fallback: FiniteVolume,
    private readonly arrays: RbfArrays,
  ) {
    const { boundaryTerms, traits } = arrays;
    const facesAt = new Map(boundary.nodes.map(({ node }) => [node, [] as (typeof boundary.faces)[number][]]));
    for (const face of boundary.faces) facesAt.get(face.node)?.push(face);
    for (const [node, faces] of facesAt) {
      const own = fallback.representative[node];
      const walls = faces.filter(({ name }) => boundaries[name].type === "wall");
      const open = faces.filter(({ name }) => isOpen(boundaries[name]));
      for (const { length } of open) this.openLength.set(own, (this.openLength.get(own) ?? 0) + length);
      if (open.length > 0) traits[own] |= Trait.Open;
      if (walls.length + open.length === 0 || own !== node) continue;
      const at = Terms.stride * this.places.size;
      this.places.set(node, at);
      arrays.boundary[node] = boundaryTerms.byteOffset + at * Float64Array.BYTES_PER_ELEMENT;
      const { nx, ny } = meanNormal(walls);
      if (Number.isFinite(nx)) boundaryTerms.set([nx, ny], at + Terms.normalX);
    }
  }

  /** Sets the open faces' terms for a stage that reads `records`, and that has a weight in the step's result. */
  beforeStage(time: number, step: number, records: Float64Array, resultWeight: number): void {
    const { fallback, places, openLength, fluxes } = this;
    const { boundaryTerms: terms, isSolved } = this.arrays;
    for (const node of openLength.keys()) {
      const at = places.get(node) as number;
      terms.fill(0, at + Terms.depth, at + Terms.stride);
    }
    fallback.openFaces.forEachState(time, records, (node, halfEdge, { nx, ny, length }, inside, state) => {
      if (!isSolved[node]) return;
      const signal = Math.abs(inside.u) + Math.sqrt(fallback.gravity * inside.h);
      const perLength = PENALTY * signal * fallback.halfEdges.inverseArea(node);
      const rate = length * Math.min(perLength, MAX_PULL / (step * (openLength.get(node) as number)));
      const at = places.get(node) as number;
      const normal = rate * (state.u - inside.u);
      // The velocity along the face is carried by the flow, not by the waves.
      const along = ((rate * Math.abs(state.u)) / signal) * (state.along - inside.along);
      terms[at + Terms.surface] = terms[at + Terms.depth] += rate * (state.h - inside.h);
      terms[at + Terms.u] += normal * nx - along * ny;
      terms[at + Terms.v] += normal * ny + along * nx;
      if (fallback.water.meanDepth)
        fluxes.set(halfEdge, (fluxes.get(halfEdge) ?? 0) + resultWeight * length * state.h * state.u);
    });
  }

  /** Puts the stages' fluxes in place of the upwind ones, has `limit` bound them, and corrects the inflow for both. */
  replaceFluxes(step: number, subdomain: Subdomain | undefined, limit: () => void): void {
    const { openFaces, halfEdges, inflow } = this.fallback;
    inflow.add(-step * openFaces.inflowRate(subdomain));
    for (const [halfEdge, flux] of this.fluxes) halfEdges.massFlux[halfEdge] = flux;
    this.fluxes.clear();
    limit();
    inflow.add(step * openFaces.inflowRate(subdomain));
  }
}
