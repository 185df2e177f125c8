/** Where each component lies in the records of `fields.ts`. */
import { type ArraysOf, type Fields, offsetsOf } from "../kernels/fields.js";
import { FIELDS } from "./fields.js";

export type SchemeFields = Fields<typeof FIELDS>;
export type SchemeArrays = ArraysOf<typeof FIELDS>;

const { fields } = FIELDS;

export const State = offsetsOf(fields.state);
export const Predicted = offsetsOf(fields.predicted);
export const Peak = offsetsOf(fields.maxima);
export const Cell = offsetsOf(fields.cell);
export const Friction = offsetsOf(fields.friction);
export const Vector = offsetsOf(fields.offset);
export const WallMatrix = offsetsOf(fields.wallMatrix);
export const ViscousFace = offsetsOf(fields.viscousFace);
export const EdgePair = offsetsOf(fields.edgePair);
export const CflRate = offsetsOf(fields.cflRate);
export const ChunkBudget = offsetsOf(fields.budget);
export const ChunkCensus = offsetsOf(FIELDS.fields.census);
