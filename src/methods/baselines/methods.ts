/** The classical treatments of a shoreline, as methods: their options, and what they refuse. */
import { z } from "zod";
import { InputError } from "../../errors.js";
import type { Case } from "../../problem/problem.js";
import type { Method, SolverSetup } from "../../solver/method.js";
import { parseOptions, requireStableCfl } from "../../solver/options.js";
import type { Solver } from "../../solver/solver.js";
import { BASIC_BOUNDARIES, INVISCID_SOURCES } from "../../solver/support.js";
import { Extrapolated, requireShores } from "./collocated/extrapolated.js";
import { Dg } from "./dg/dg.js";
import { LargeParticle } from "./large-particle/large-particle.js";
import { Johns } from "./moving/johns.js";
import { Lagrangian } from "./moving/lagrangian.js";
import { Takeda } from "./moving/takeda.js";
import { findWetInterval } from "./moving/wet-interval.js";
import { BOUNDARY_NAMES } from "./shared/boundary-conditions.js";
import { refuseQuadraticFriction } from "./shared/source-terms.js";
import { spacingOf } from "./shared/uniform-grid.js";
import { Leapfrog } from "./staggered/leapfrog.js";
import { Staggered } from "./staggered/staggered.js";

interface Definition<Schema extends z.ZodObject> {
  readonly name: string;
  readonly presets?: readonly string[];
  readonly dimensions: 1 | 2;
  readonly defaultCfl: number;
  readonly options: Schema;
  check?(description: Case, spacing: number, options: z.output<Schema>): void;
  create(setup: SolverSetup, spacing: number, options: z.output<Schema>): Solver;
}

/** Most of it is the cloud, which every run generates for its maxima. */
const BYTES_PER_NODE = 1000;
const MAX_NODES = 2e7;

/** A polygon that leaves out less than this fraction of its bounding box is that box. */
const ROUND_OFF = 1e-12;

function requireGrid({ problem, method: { name }, georeference }: Case, dimensions: number): void {
  const { domain, toCase } = problem;
  if (domain.dimension > dimensions) {
    throw new InputError(`domain: ${name} works in one dimension only; give an interval, or use leapfrog or staggered`);
  }
  const [x0, y0, x1, y1] = domain.bounds;
  const hasOwnEdges = domain.boundaryNames.some((edge) => !BOUNDARY_NAMES.some((boundary) => boundary === edge));
  if (hasOwnEdges || domain.measure < (1 - ROUND_OFF) * (x1 - x0) * (y1 - y0)) {
    if (toCase && georeference) {
      throw new InputError(
        `crs: ${name} needs a rectangle in the projected plane, and a domain in ${georeference.name} is not one there; ` +
          "give a box in metres, with a crs that is true to scale there such as its UTM zone, or use fpm",
      );
    }
    throw new InputError(`domain: ${name} needs a box, not a polygon or holes; raise the bed to make land, or use fpm`);
  }
}

function baseline<Schema extends z.ZodObject>(definition: Definition<Schema>): Method {
  const { name, presets, defaultCfl } = definition;
  return {
    name,
    presets,
    supports: [...BASIC_BOUNDARIES, ...INVISCID_SOURCES],
    defaultCfl,
    bytesPerNode: BYTES_PER_NODE,
    maxNodes: MAX_NODES,
    check(description) {
      const options = parseOptions(definition.options, description.method);
      requireGrid(description, definition.dimensions);
      requireStableCfl(description);
      const spacing = spacingOf(description.nodes, name);
      definition.check?.(description, spacing, options);
    },
    create: (setup) =>
      definition.create(setup, spacingOf(setup.nodes, name), parseOptions(definition.options, setup.options)),
  };
}

const optionsOf = <Shape extends z.ZodRawShape>(shape: Shape) => z.strictObject({ name: z.string(), ...shape });

/** In metres, with its paper's value as the default. */
const depth = (published: number) => z.number().positive().default(published);

/** Takeda's a. */
const SHORE_SPACING = 0.1;

export const BASELINES: readonly Method[] = [
  baseline({
    name: "leapfrog",
    dimensions: 2,
    defaultCfl: 0.7,
    options: optionsOf({ dryDepth: depth(1e-5), frictionDepth: depth(1e-2) }),
    create: (setup, spacing, options) => new Leapfrog(setup, spacing, options),
  }),
  baseline({
    name: "staggered",
    dimensions: 2,
    defaultCfl: 0.7,
    options: optionsOf({ dryDepth: depth(1e-8), theta: z.number().min(1).max(2).default(1.5) }),
    create: (setup, spacing, options) => new Staggered(setup, spacing, options),
  }),
  baseline({
    name: "extrapolated",
    dimensions: 1,
    defaultCfl: 0.9,
    options: optionsOf({ dryDepth: depth(1e-6) }),
    check: ({ problem }, spacing, { dryDepth }) => requireShores(problem, spacing, dryDepth),
    create: (setup, spacing, { dryDepth }) => new Extrapolated(setup, spacing, dryDepth),
  }),
  baseline({
    name: "stretched",
    presets: ["takeda"],
    dimensions: 1,
    defaultCfl: 0.7,
    options: optionsOf({
      preset: z.literal("takeda", 'the one preset is "takeda"').optional(),
      shoreSpacing: z.number().min(0.01).max(1).optional(),
    }),
    check({ problem }, spacing, { preset, shoreSpacing }) {
      if (!preset && shoreSpacing) throw new InputError("method.shoreSpacing: only stretched:takeda grades its grid");
      const { isShore } = findWetInterval(problem, spacing, "stretched");
      if (!preset && isShore.includes(true)) refuseQuadraticFriction(problem, "stretched");
    },
    create: (setup, spacing, { preset, shoreSpacing = SHORE_SPACING }) =>
      preset ? new Takeda(setup, spacing, shoreSpacing) : new Johns(setup, spacing),
  }),
  baseline({
    name: "lagrangian",
    dimensions: 1,
    defaultCfl: 0.7,
    options: optionsOf({}),
    check: ({ problem }, spacing) => void findWetInterval(problem, spacing, "lagrangian"),
    create: (setup, spacing) => new Lagrangian(setup, spacing),
  }),
  baseline({
    name: "dg",
    dimensions: 1,
    defaultCfl: 0.9,
    options: optionsOf({ dryDepth: depth(1e-8), limiter: z.enum(["surface", "blended"]).default("surface") }),
    create: (setup, spacing, options) => new Dg(setup, spacing, options),
  }),
  baseline({
    name: "large-particle",
    dimensions: 1,
    defaultCfl: 0.5,
    options: optionsOf({
      grid: z.enum(["moving", "fixed", "uniform"]).default("moving"),
      alpha: z.number().positive().max(4).default(1.7),
      epsilon: z.number().min(1e-4).max(1).default(0.01),
      // The paper gives no threshold; this is that of `staggered` and `dg`.
      dryDepth: depth(1e-8),
    }),
    create: (setup, spacing, options) => new LargeParticle(setup, spacing, options),
  }),
];
