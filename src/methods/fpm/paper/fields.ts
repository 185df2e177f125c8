/** The memory of `fpm:paper`, which lies beside that of its finite-volume fall-back. */
import type { FieldTable } from "../../../kernels/fields.js";

const STATE = ["depth", "surface", "dischargeX", "dischargeY"] as const;

export const FIELDS = {
  name: "fpm-paper",
  /** α of equation (22), for the stage under way; and `method.fallback`. */
  parameters: ["stageFraction", "hasFallback"],
  /** The finite-volume scheme's context; and the changes that an iteration reads and writes. */
  pointers: ["fallback", "iterate", "nextIterate"],
  fields: {
    start: { per: "node", components: STATE },
    current: { per: "node", components: STATE },
    /** Changes of state in this stage: what the fluxes ask for, and room for two iterates. */
    rightHandSide: { per: "node", components: STATE },
    iterateA: { per: "node", components: STATE },
    iterateB: { per: "node", components: STATE },
    /** Of the surface, and of both discharges by x and by y. */
    gradients: { per: "node", components: ["surfaceX", "surfaceY", "qxX", "qyX", "qxY", "qyY"] },
    firstEntry: { per: "nodeAndEnd", type: "u32" },
    /** The star point comes first. */
    cloudNode: { per: "entry", type: "u32" },
    /** The shape function's derivatives, the offset to the point, the shape function, and one over the offset's length. */
    entry: { per: "entry", components: ["byX", "byY", "offsetX", "offsetY", "shape", "inverseLength"] },
    /** 1 on the domain's boundary, beside an open one, and where the cloud is lopsided. */
    isExcluded: { per: "node", type: "u8" },
    /** See `Role`. */
    role: { per: "node", type: "u8" },
  },
} as const satisfies FieldTable;
