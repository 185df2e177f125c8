/** The memory of RBF-FD, which lies beside that of its finite-volume fall-back. */
import type { FieldTable } from "../../kernels/fields.js";

const STATE = ["depth", "surface", "u", "v"] as const;

export const FIELDS = {
  name: "rbf-fd",
  parameters: [
    /** Of the stage under way: see `Stage`. Its length is in seconds. */
    "startWeight",
    "stageLength",
    "stageEnd",
    /** Thinner water is extrapolated to, not solved for. */
    "minDepth",
    /** Surface noise below this is round-off. */
    "roundOff",
    "hyperviscosity",
    "isPaper",
    "isUnbalanced",
  ],
  /** The finite-volume scheme's context; and the states that the stage reads, adds to and writes. */
  pointers: ["fallback", "input", "base", "output"],
  fields: {
    start: { per: "node", components: STATE },
    stageA: { per: "node", components: STATE },
    stageB: { per: "node", components: STATE },
    firstEntry: { per: "nodeAndEnd", type: "u32" },
    /** A stencil's own node comes first. */
    stencilNode: { per: "entry", type: "u32" },
    /** In ∂/∂x, ∂/∂y and the hyperviscosity for a speed of 1. */
    weights: { per: "entry", components: ["x", "y", "hyperviscosity"] },
    /** In the paper's average. */
    averageWeight: { per: "entry", when: "average" },
    /** 1 where RBF-FD never acts. */
    isExcluded: { per: "node", type: "u8" },
    /** See `NodeKind`. */
    kind: { per: "node", type: "u8" },
    /** 1 at a dry node in a wet node's stencil. */
    needsGhost: { per: "node", type: "u8" },
    /** 1 at a wet node where the water or the bed is not smooth. */
    isTroubled: { per: "node", type: "u8" },
    /** 1 if RBF-FD takes the node through this step. */
    isSolved: { per: "node", type: "u8" },
    /** The fastest signal in its stencil. */
    signalSpeed: { per: "node" },
  },
} as const satisfies FieldTable;
