/**
 * Eddy viscosity, ∂(h u)/∂t = ∇·(ν h (∇u + ∇uᵀ)), as in Ortega and others (2011): the kernels' coefficients, and the
 * explicit substeps that its own stability limit, Δt Σ_j ν |c_ij| / (A_i |d_ij|) ≤ MAX_DIFFUSION_NUMBER, asks for.
 */
import { SlopeFit } from "../cloud/geometry/slope.js";
import { Job } from "../kernels/assembly/layout.js";
import type { Field } from "../problem/problem.js";
import type { SplitSource } from "../time/step.js";
import type { Graph, Layout } from "./layout.js";
import { ViscousFace } from "./records.js";
import type { HalfEdges } from "./views.js";

/** The limit of 1 for a Laplacian, halved for the transposed gradient, and with a margin. */
const MAX_DIFFUSION_NUMBER = 0.4;

/** Beyond this many substeps the time step shortens instead, so that a run can still be stopped and its cost be seen. */
const MAX_SUBSTEPS = 20;

export function viscosityOf(viscosityAt: Field, graph: Graph, layout: Layout, edges: HalfEdges): SplitSource {
  const { memory } = layout;
  const { viscousFace, stepFactor } = memory.arrays;
  setGradientWeights(edges, viscousFace);
  const rates = setFaces(viscosityAt, graph, layout, edges);
  const fastest = rates.reduce((a, b) => Math.max(a, b));
  return {
    // It costs as much as the fluxes do.
    splitting: "lie",
    rate: fastest / (MAX_SUBSTEPS * MAX_DIFFUSION_NUMBER),
    advance(_, span) {
      const rate = stepFactor.reduce((max, factor, node) => Math.max(max, factor * rates[node]), fastest);
      const substeps = Math.ceil((span * rate) / MAX_DIFFUSION_NUMBER);
      memory.fields.set("timeStep", span / substeps);
      for (let substep = 0; substep < substeps; substep++) {
        memory.run(Job.FvVelocityGradients);
        memory.run(Job.FvViscousForces);
        memory.run(Job.FvApplyViscousForces);
      }
    },
  };
}

/** Returns each node's diffusion number for a step of 1 s. */
function setFaces(
  viscosityAt: Field,
  { cloud, representative }: Graph,
  layout: Layout,
  edges: HalfEdges,
): Float64Array {
  const { nodes, coefficients } = cloud.pairs;
  const { viscousFace } = layout.memory.arrays;
  const viscosity = cloud.x.map((x, node) => viscosityAt(x, cloud.y[node]));
  const rates = new Float64Array(cloud.count);
  layout.halfEdgeAtEnd.forEach((halfEdge, end) => {
    const mean = ((end % 2 ? -1 : 1) * (viscosity[nodes[end]] + viscosity[nodes[end ^ 1]])) / 2;
    const [x, y] = [mean * coefficients[end & ~1], mean * coefficients[end | 1]];
    viscousFace[ViscousFace.stride * halfEdge + ViscousFace.x] = x;
    viscousFace[ViscousFace.stride * halfEdge + ViscousFace.y] = y;
    const node = representative[nodes[end]];
    rates[node] += (Math.hypot(x, y) / Math.hypot(edges.dx(halfEdge), edges.dy(halfEdge))) * edges.inverseArea(node);
  });
  return rates;
}

function setGradientWeights(edges: HalfEdges, viscousFace: Float64Array): void {
  const { first } = edges;
  for (let node = 0; node + 1 < first.length; node++) {
    for (let own = first[node]; own < first[node + 1]; own++) {
      const fit = new SlopeFit();
      for (let k = first[node]; k < first[node + 1]; k++) fit.add(edges.dx(k), edges.dy(k), k === own ? 1 : 0);
      viscousFace[ViscousFace.stride * own + ViscousFace.weightX] = fit.riseOver(1, 0);
      viscousFace[ViscousFace.stride * own + ViscousFace.weightY] = fit.riseOver(0, 1);
    }
  }
}
