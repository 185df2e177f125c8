/** Chooses and runs the node generator that a cloud's options ask for. */
import { InputError, showPlace } from "../../errors.js";
import type { Domain } from "../geometry/domain.js";
import type { Edge } from "../geometry/outline.js";
import { lengthOf, pointAlong } from "../geometry/polygon.js";
import { Draft, evenStops, gradedStops, type LocalSpacing } from "./draft.js";
import { countNodes } from "./estimate.js";
import { advanceFront } from "./front.js";
import { layLattice } from "./lattice.js";
import { seededRandom } from "./random.js";

export interface LayoutOptions {
  /** The distance between nodes, or a function that gives it at each point. */
  readonly spacing: number | ((x: number, y: number) => number);
  /** `hex` if absent. */
  readonly layout?: "grid" | "hex" | "scattered";
  /** Moves each inner node of a uniform lattice at random, by up to this fraction of the spacing along each axis. */
  readonly jitter?: number;
  readonly seed?: number;
  /** The axes along which opposite sides must get matching nodes. */
  readonly periodic?: { readonly x?: boolean; readonly y?: boolean };
  /** Generation is refused, or stopped, beyond this many nodes. */
  readonly maxNodes?: number;
}

/** More nodes than this do not fit in the arrays of any method. */
const MAX_NODES = 5e7;

/** The jitter of a scattered line: gaps then range from 0.6 to 1.4 spacings, as a scattered plane's do. */
const LINE_SCATTER = 0.2;

/** Nearly the number of nodes that `spacing` gives, found without generating them. */
export function estimateNodes(domain: Domain, { spacing, layout }: LayoutOptions): number {
  return countNodes(domain, checkedSpacing(domain, spacing), typeof spacing === "number", layout === "grid");
}

export function layNodes(domain: Domain, options: LayoutOptions): Draft {
  const { spacing, layout = "hex", seed = 1, maxNodes = MAX_NODES } = options;
  if (!["grid", "hex", "scattered"].includes(layout))
    throw new InputError(`layout must be grid, hex or scattered, not "${layout}"`);
  if (typeof spacing !== "number" && typeof spacing !== "function") {
    throw new InputError(`spacing must be a number or a function of x and y, but is ${JSON.stringify(spacing)}`);
  }
  const jitter = options.jitter ?? (layout === "scattered" && !domain.outline ? LINE_SCATTER : 0);
  if (!(jitter >= 0 && jitter < 0.5)) throw new InputError(`jitter must be from 0 to under 0.5, but is ${jitter}`);
  const tooMany = (): never => {
    throw new InputError(`the spacing gives more than ${Math.floor(maxNodes).toLocaleString("en-US")} nodes`);
  };
  if (estimateNodes(domain, options) > maxNodes) tooMany();

  const [x0, y0, x1, y1] = domain.bounds;
  const random = seededRandom(seed);
  const shift = (): number => jitter * (2 * random() - 1);
  // A spacing that vanishes between the estimate's samples would otherwise generate for ever.
  const checked = checkedSpacing(domain, spacing);
  const budgeted = (limit: number): LocalSpacing => {
    let calls = 0;
    return (x, y) => (++calls > limit ? tooMany() : checked(x, y));
  };
  const { outline } = domain;
  if (!outline) {
    const at = budgeted(maxNodes);
    const stops =
      typeof spacing === "number"
        ? evenStops(Math.round((x1 - x0) / spacing))
        : gradedStops(x1 - x0, (fraction) => at(fraction * (x1 - x0), 0));
    return layLine([0, ...stops, 1], x1 - x0, shift);
  }
  if (typeof spacing === "number" && layout !== "scattered") {
    return layLattice(outline, [x1 - x0, y1 - y0], spacing, layout, shift);
  }
  if (layout === "grid") throw new InputError("a grid has one spacing: use layout hex or scattered to vary it");
  if (jitter > 0) throw new InputError("jitter applies to a grid or hex layout of one spacing");

  const draft = new Draft();
  const onBoundary = budgeted(maxNodes);
  for (const ring of outline.rings) {
    draft.addRing(ring, (edge) => boundaryStops(edge, onBoundary, [x1 - x0, y1 - y0], options.periodic ?? {}));
  }
  advanceFront(draft, outline, budgeted(maxNodes), layout, random);
  return draft;
}

function layLine(stops: readonly number[], length: number, shift: () => number): Draft {
  const draft = new Draft();
  stops.forEach((stop, k) => {
    const room = k === 0 || k === stops.length - 1 ? 0 : Math.min(stop - stops[k - 1], stops[k + 1] - stop);
    draft.add((stop + shift() * room) * length, 0);
  });
  return draft;
}

/** Periodic sides take the finer of their own spacing and the opposite side's, and are cut in the same direction. */
function boundaryStops(
  edge: Edge,
  spacing: LocalSpacing,
  [width, height]: readonly [number, number],
  periodic: { readonly x?: boolean; readonly y?: boolean },
): number[] {
  const acrossX = periodic.x && (edge.name === "west" || edge.name === "east");
  const acrossY = periodic.y && (edge.name === "south" || edge.name === "north");
  const backwards = (acrossX && edge.by < edge.ay) || (acrossY && edge.bx < edge.ax);
  const stops = gradedStops(lengthOf(edge), (fraction) => {
    const [x, y] = pointAlong(edge, backwards ? 1 - fraction : fraction);
    if (acrossX) return Math.min(spacing(0, y), spacing(width, y));
    return acrossY ? Math.min(spacing(x, 0), spacing(x, height)) : spacing(x, y);
  });
  return backwards ? stops.reverse().map((stop) => 1 - stop) : stops;
}

function checkedSpacing(domain: Domain, spacing: LayoutOptions["spacing"]): LocalSpacing {
  const [x0, y0] = domain.bounds;
  return (x, y) => {
    const value = typeof spacing === "number" ? spacing : spacing(x + x0, y + y0);
    if (value > 0 && Number.isFinite(value)) return value;
    const place = showPlace(x + x0, y + y0, domain.dimension);
    throw new InputError(`the spacing must be a positive number, but is ${value} at ${place}`);
  };
}
