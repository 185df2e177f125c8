/** The memory of RBF-FD, which lies beside that of its finite-volume fall-back. */
import type { FieldTable } from "../../kernels/fields.js";

const STATE = ["depth", "surface", "u", "v"] as const;
const VECTOR = ["x", "y"] as const;

export const FIELDS = {
  name: "rbf-fd",
  parameters: [
    /** In seconds. */
    "stepLength",
    /** Of the stage under way: its number, the time of its output as a fraction of the step, and its weight in the result. */
    "stage",
    "stageEnd",
    "resultWeight",
    "stageCount",
    /** Thinner water is extrapolated to, not solved for. */
    "minDepth",
    /** Surface noise below this is round-off. */
    "roundOff",
    "hyperviscosity",
    /** How many of a stencil's nearest nodes must be smooth too. */
    "margin",
    "hasFallback",
    "isUnbalanced",
    /** Of the paper's hyperviscosity: the one signal speed of the whole domain, and the most spacings that it may cross in a step. */
    "commonSignal",
    "maxCrossings",
  ],
  /** The finite-volume scheme's context; and the states that the stage reads and writes. */
  pointers: ["fallback", "input", "output"],
  fields: {
    start: { per: "node", components: STATE },
    /** The start, after hyperviscosity. */
    base: { per: "node", components: STATE },
    stageA: { per: "node", components: STATE },
    stageB: { per: "node", components: STATE },
    /** A node's stages are consecutive. */
    rate: { per: "nodeAndStage", components: STATE },
    /** The tableau's row for the stage under way, in seconds. */
    rateWeight: { per: "stage" },

    firstEntry: { per: "nodeAndEnd", type: "u32" },
    /** A stencil's own node comes first. */
    stencilNode: { per: "entry", type: "u32" },
    gradient: { per: "entry", components: VECTOR },
    /** See `SchemeOperators`. */
    dampingWeight: { per: "entry" },
    averageWeight: { per: "entry", when: "average" },
    /** 1 over the spacing; the sum of the sizes of the damping weights; and what those make of the bed nearby, at most. */
    scales: { per: "node", components: ["inverseSpacing", "weightSum", "bedNoise", "faceLength"] },
    /** See `Trait`, `NodeKind` and `Finding` among the kernels. */
    traits: { per: "node", type: "u8" },
    kind: { per: "node", type: "u8" },
    findings: { per: "node", type: "u8" },
    /** 1 at a dry node in a wet node's stencil. */
    needsGhost: { per: "node", type: "u8" },
    /** 1 if RBF-FD takes the node through this step. */
    isSolved: { per: "node", type: "u8" },
    /**
     * At the start of the step: the stencil's fastest signal, the damping weights applied to the surface, friction's k,
     * the fraction of the upwind scheme's viscosity that the node asks for, and the whole of that at one of its faces.
     */
    inspected: { per: "node", components: ["signalSpeed", "surfaceNoise", "friction", "blend", "upwindViscosity"] },

    /** 0, or the address of the node's `boundaryTerms`. */
    boundary: { per: "node", type: "u32" },
    /** The outward normal of its walls, and the rates by which its open faces pull it towards their states. */
    boundaryTerms: { per: "boundaryNode", components: ["normalX", "normalY", "depth", "surface", "u", "v"] },

    /** The discharge, as a mean over the step. */
    meanDischarge: { per: "node", components: VECTOR, when: "faces" },
    /** The faces that a node owns are consecutive. Their stencils are parts of its own. */
    firstFace: { per: "nodeAndEnd", type: "u32", when: "faces" },
    faceHalfEdge: { per: "face", type: "u32", when: "faces" },
    faceLength: { per: "face", when: "faces" },
    firstFaceEntry: { per: "faceAndEnd", type: "u32", when: "faces" },
    faceNode: { per: "faceEntry", type: "u32", when: "faces" },
    faceWeight: { per: "faceEntry", components: VECTOR, when: "faces" },
  },
} as const satisfies FieldTable;
