/** The physics of a case as plain functions and data, and the plan of its run. Coordinates are metres in a plane. */
import type { CloudOptions } from "../cloud/cloud.js";
import type { Domain } from "../cloud/geometry/domain.js";
import type { Point } from "../cloud/geometry/polygon.js";
import { showPlace } from "../errors.js";
import type { Measured } from "./measured.js";

export type Field = (x: number, y: number) => number;
/** One that comes from a file has the times of its rows as `knots`. */
export type Forcing = ((x: number, y: number, t: number) => number) & { readonly knots?: readonly number[] };

export interface Flow<T> {
  readonly surface: T;
  readonly u: T;
  readonly v: T;
}

/** A boundary that water may cross, as it does a piston's on a fixed cloud. After `until`, a forced one is open. */
export type OpenBoundary = { readonly until?: number } & (
  | { readonly type: "open" }
  | { readonly type: "wave" | "level"; readonly surface: Forcing }
  | { readonly type: "discharge"; readonly rate: Forcing }
  | { readonly type: "piston"; readonly velocity: Forcing }
  | ({ readonly type: "state" } & Flow<Forcing>)
);

export type Boundary =
  { readonly type: "wall"; readonly slip?: boolean } | { readonly type: "periodic" } | OpenBoundary;

export interface Wind {
  /** Whether it is the same everywhere; and at all times. */
  readonly isUniform: boolean;
  readonly isSteady?: boolean;
  /** On the water, over the water's density: in m²/s². */
  stress(x: number, y: number, t: number): readonly [number, number];
}

export const INDICATORS = ["curvature", "entropy", "residual", "shore"] as const;
export type Indicator = (typeof INDICATORS)[number];

export const MAX_LEVELS = 8;

export interface AdaptPlan {
  readonly indicators: readonly Indicator[];
  /** How often a cell of the cloud may be refined; or else the finest spacing. */
  readonly levels: number;
  readonly spacing?: number;
  /** The error of the surface that is let be, as a fraction of the waves' height. */
  readonly tolerance: number;
  /** Steps between two adaptations. */
  readonly every: number;
}

/** A named solution also has what it knows of these. */
export interface ExactFlow extends Flow<Forcing> {
  /** Polylines with the water on their left, which may reach outside the domain. In 1D each is one point. */
  readonly shoreline?: (t: number) => { readonly x: number; readonly y: number; readonly z: number }[][];
  /** The highest elevation that the shoreline ever reaches, within the run or not. */
  readonly runup?: number;
  readonly period?: number;
  /** 1 where the flow is the same at every y. */
  readonly dimension?: 1 | 2;
}

/** How the bed rises from where it is at t = 0. */
export interface BedMotion {
  /** At one place, as a function of time. */
  at(x: number, y: number): (t: number) => number;
  /** Rising times that trace it. It is still before the first and after the last. */
  readonly marks: readonly number[];
}

/** Where on Earth a case lies. Each definition is a PROJ string or WKT. */
export interface Georeference {
  /** The case's `crs`. */
  readonly name: string;
  readonly definition: string;
  /** That of x and y in the problem and in all results, which are metres. It may be the case's own. */
  readonly plane: string;
  /** The greatest relative error of a length in the domain. */
  readonly distortion: number;
  /** Where the gauges lie in the plane, if that is not the case's own. */
  readonly gauges?: Readonly<Record<string, Point>>;
}

export interface Problem {
  readonly gravity: number;
  readonly domain: Domain;
  readonly bed: Field;
  readonly bedMotion?: BedMotion;
  /** With a source: the surface before it, which the sea beyond an open side keeps. */
  readonly seaLevel?: Field;
  /** With a source: the bed before it. */
  readonly undisturbedBed?: Field;
  /** For a case in other coordinates than the problem's: from these to those. */
  readonly toCase?: (x: number, y: number) => Point;
  readonly initial: Flow<Field>;
  /** One for each of the domain's boundary names. */
  readonly boundaries: Readonly<Record<string, Boundary>>;
  /** At most one law of friction: Manning's n, Chézy's C, or the rate (1/s) at which the velocity decays. */
  readonly manning?: Field;
  readonly chezy?: Field;
  readonly linearFriction?: Field;
  /** f, in 1/s. */
  readonly coriolis?: Field;
  /** Eddy viscosity, in m²/s. */
  readonly viscosity?: Field;
  readonly wind?: Wind;
  readonly exact?: ExactFlow;
}

export interface OutputPlan {
  readonly every?: number;
  readonly gaugeEvery?: number;
  readonly checkpointEvery?: number;
  /** A wave has arrived where the water has risen by this much. */
  readonly arrivalHeight?: number;
  readonly gauges: Readonly<Record<string, Point>>;
  readonly runup: Readonly<Record<string, Domain>>;
  readonly wetDepth?: number;
  /** Stored with each frame. */
  readonly fields?: readonly (Indicator | "scheme")[];
  /** Of the frames; single if absent. */
  readonly precision?: "single" | "double";
}

/** A case that has been checked and compiled, ready to run. */
export interface Case {
  readonly problem: Problem;
  readonly nodes: CloudOptions;
  readonly method: { readonly name: string; readonly preset?: string; readonly [option: string]: unknown };
  readonly time: { readonly end: number; readonly cfl?: number; readonly step?: number };
  readonly adapt?: AdaptPlan;
  readonly output: OutputPlan;
  readonly measured?: Measured;
  readonly georeference?: Georeference;
  /** What the user should be told, though the case can run. */
  readonly warnings?: readonly string[];
  /** Overrides by label, for studies. They are no part of a run, and so not of `resolved`. */
  readonly variants?: Readonly<Record<string, Readonly<Record<string, unknown>>>>;
  /** The case's keys after overrides and defaults, as plain data. */
  readonly resolved: Readonly<Record<string, unknown>>;
  /** The SHA-256 of each file that it has read, by the name that it gives the file. */
  readonly inputs?: Readonly<Record<string, string>>;
}

export const nameOfMethod = ({ name, preset }: Case["method"]): string => (preset ? `${name}:${preset}` : name);

/** A place as the case would give it. */
export function placeIn({ domain, toCase }: Problem, x: number, y: number): string {
  const [across, up] = toCase?.(x, y).map((value) => Number(value.toPrecision(8))) ?? [x, y];
  return showPlace(across, up, domain.dimension);
}

export function isOpen(boundary: Boundary): boundary is OpenBoundary {
  return boundary.type !== "wall" && boundary.type !== "periodic";
}

export function isNoSlip(boundary: Boundary): boolean {
  return boundary.type === "wall" && boundary.slip === false;
}

export function periodicAxes(boundaries: Problem["boundaries"]): { x: boolean; y: boolean } {
  return { x: boundaries.west?.type === "periodic", y: boundaries.south?.type === "periodic" };
}
