/**
 * The memory of the finite-volume scheme. Only this folder and its kernels know it; others use the scheme's operations.
 * An edge joins two natural neighbours, and carries the face between their cells. A half-edge is an edge as one of its
 * nodes sees it, or an open boundary face. A node's half-edges are consecutive.
 */
import type { FieldTable } from "../kernels/fields.js";

const STATE = ["depth", "surface", "u", "v"] as const;
const VECTOR = ["x", "y"] as const;

export const FIELDS = {
  name: "finite-volume",
  parameters: [
    "nodeCount",
    "gravity",
    "dryDepth",
    /** Thinner water sets no maximum, and lies beyond the shoreline. */
    "wetDepth",
    /** In seconds: of the stage, half step or substep under way. */
    "timeStep",
    /** The fraction of it by which the reconstruction predicts ahead. */
    "predictor",
    /** The Shu–Osher weight of the step's start, and the Butcher weight of this stage's fluxes. */
    "startWeight",
    "fluxWeight",
    /** See `choices.ts` among the kernels. */
    "limiter",
    "riemannSolver",
    "isDeviationForm",
    "isBlended",
    "isChezy",
    "windFadeDepth",
    /** With local time steps: the CFL rate that belongs to a factor of 1. */
    "commonRate",
    /** The level above which wave energy is measured. */
    "stillLevel",
  ],
  pointers: [],
  fields: {
    state: { per: "node", components: STATE, halo: true },
    /** The state after each step, as observers read it. */
    depth: { per: "node", halo: true, checkpoint: "depth" },
    u: { per: "node", halo: true, checkpoint: "u" },
    v: { per: "node", halo: true, checkpoint: "v" },
    /** Where those are values at the nodes, the means over the cells, which are what is conserved. */
    meanDepth: { per: "node", when: "means", halo: true, checkpoint: "meanDepth" },
    /** In a hybrid: 1 where the other scheme's result stands. */
    isOverwritten: { per: "node", type: "u8", when: "hybrid" },
    maxima: { per: "node", components: ["depth", "speedSquared"], checkpoint: "peaks" },
    /** The predicted state and its limited gradients. */
    predicted: {
      per: "node",
      components: [...STATE, "depthX", "surfaceX", "depthY", "surfaceY", "uX", "vX", "uY", "vY"],
    },
    /** Size is twice the area over the length of the faces. */
    cell: { per: "node", components: ["bed", "inverseArea", "inverseSize"] },
    /** The inverse of the least-squares normal matrix, halved. */
    leastSquares: { per: "node", components: ["xx", "xy", "yy", "maxOffsetSquared"] },
    /** The area that counts in the budget: 0 for a halo's node or a periodic image. */
    ownArea: { per: "node" },
    unresolvedBedStep: { per: "node" },
    /** The least depth by which momentum is divided in this stage. */
    desingularisationDepth: { per: "node" },
    /** 1 at a wall or an open side. */
    isOnBoundary: { per: "node", type: "u8" },
    /** 1 on a wall without slip, and in a nook between two walls. */
    isHeldStill: { per: "node", type: "u8" },
    /** 0, or the address of the node's `wallMatrix`. */
    wall: { per: "node", type: "u32" },
    wallMatrix: { per: "wallNode", components: ["xx", "xy", "yx", "yy"] },

    /** `drag` is g n² or g / C²; `coefficient` is that over the law's power of the depth. */
    friction: { per: "node", components: ["drag", "coefficient"], when: "friction", halo: true },
    /** See `SourceCoefficients`. */
    rotation: { per: "node", when: "rotation" },
    decay: { per: "node", when: "decay" },
    stress: { per: "node", components: VECTOR, when: "stress" },
    velocityGradient: { per: "node", components: ["uX", "vX", "uY", "vY"], when: "viscosity" },
    viscousForce: { per: "node", components: VECTOR, when: "viscosity" },
    /** The neighbour's weights in the gradient; and the face's normal times its length times ν. */
    viscousFace: { per: "halfEdge", components: ["weightX", "weightY", "x", "y"], when: "viscosity" },

    /** The node's own time step over the common one. */
    stepFactor: { per: "node", when: "localSteps" },
    startState: { per: "node", components: STATE, when: "stages" },
    /** The weighted fluxes of the stages so far. */
    fluxSum: { per: "halfEdge", components: ["x", "y", "mass"], when: "fluxSum" },

    firstHalfEdge: { per: "nodeAndEnd", type: "u32" },
    neighbour: { per: "halfEdge", type: "u32" },
    /** That of an open face is a spare one after the last. */
    opposite: { per: "halfEdge", type: "u32" },
    /** From the node to the edge's midpoint. */
    offset: { per: "halfEdge", components: VECTOR },
    /** What leaves the node in unit time. */
    massFlux: { per: "halfEdge" },
    momentumFlux: { per: "halfEdge", components: VECTOR },
    /** Two edges, one for each SIMD lane. The first four words each hold two 32-bit indices. */
    edgePair: {
      per: "edgePair",
      // biome-ignore format: the lanes stand side by side
      components: [
        "left", "right", "leftHalfEdge", "rightHalfEdge",
        "offsetX", "offsetX2", "offsetY", "offsetY2",
        "normalX", "normalX2", "normalY", "normalY2", "length", "length2",
      ],
    },

    firstEdgePair: { per: "blockAndEnd", type: "u32" },
    firstAdjacentBlock: { per: "blockAndEnd", type: "u32" },
    adjacentBlock: { per: "blockAdjacency", type: "u32" },
    /** 1 if a node of the block is deeper than `dryDepth`; and if one has an open face. */
    holdsWater: { per: "block", type: "u8" },
    isOpen: { per: "block", type: "u8" },
    /** For how many more stages the block is visited. */
    activeStages: { per: "block", type: "u8" },
    /** A bit a node: deeper than `wetDepth`; and that, beside one that is not. */
    wetMask: { per: "block", type: "u32" },
    shoreMask: { per: "block", type: "u32" },
    /** The greatest signal speed over size in the chunk, and the node that has it. */
    cflRate: { per: "chunk", components: ["rate", "node"] },
    /** Sums over the chunk, and the round-off that each has lost. */
    budget: { per: "chunk", components: ["volume", "energy", "volumeLost", "energyLost", "deepest"] },
    /** The chunk's own wet nodes and those of them on the shore, and how many of each were overwritten. */
    census: { per: "chunk", components: ["wet", "wetSolved", "shore", "shoreSolved"], when: "hybrid" },
    localRate: { per: "chunk", when: "localSteps" },
  },
} as const satisfies FieldTable;
