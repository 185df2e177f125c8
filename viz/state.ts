/** All that the address of a view holds. */
export const LAYERS = {
  water: "water",
  shoreline: "shoreline",
  runup: "run-up line",
  gauges: "gauges",
  nodes: "nodes",
  mesh: "mesh",
  boundary: "alpha boundary",
  arrows: "velocity",
};
export type Layer = keyof typeof LAYERS;

export const SPEEDS = [0.25, 0.5, 1, 2, 4, 8];

export interface ViewState {
  /** The latest frame at or before this time is shown. */
  time: number;
  speed: number;
  colour: string;
  /** The ends of the colour scale, and the two exaggerations; chosen from the run if absent. */
  range?: number[];
  heights?: number;
  waves?: number;
  layers: Layer[];
  overlay: boolean;
  /** In 2D the eye and the point that it polls of; in 1D the ends of the part in view. */
  camera?: number[];
  /** A run's index and a place. The node is the nearest to it, as a moving cloud numbers its nodes anew. */
  pick?: number[];
  /** The playground's case. */
  case?: string;
  method?: string;
  spacing?: string;
  text?: string;
}

const DEFAULTS: ViewState = {
  time: 0,
  speed: 1,
  colour: "surface",
  layers: ["water", "shoreline", "runup", "gauges"],
  overlay: false,
};

/** An address may be mistyped or cut short: what cannot be read takes its usual value. */
export function readState({ search, hash }: Location): ViewState {
  const given = new URLSearchParams(`${hash.slice(1)}&${search.slice(1)}`);
  const text = (key: string): string | undefined => given.get(key) ?? undefined;
  const numbers = (key: string, ...lengths: number[]): number[] | undefined => {
    const values = text(key)?.split(",").map(Number.parseFloat) ?? [];
    return lengths.includes(values.length) && values.every(Number.isFinite) ? values : undefined;
  };
  const positive = (key: string): number | undefined => numbers(key, 1)?.find((value) => value > 0);
  const range = numbers("range", 2);
  return {
    time: positive("time") ?? DEFAULTS.time,
    speed: SPEEDS.find((speed) => speed === positive("speed")) ?? DEFAULTS.speed,
    colour: text("colour") ?? DEFAULTS.colour,
    range: range && range[0] < range[1] ? range : undefined,
    heights: positive("heights"),
    waves: positive("waves"),
    layers:
      text("layers")
        ?.split(",")
        .filter((name): name is Layer => Object.hasOwn(LAYERS, name)) ?? DEFAULTS.layers,
    overlay: text("overlay") === "true",
    camera: numbers("camera", 2, 6),
    pick: numbers("pick", 3),
    case: text("case"),
    method: text("method"),
    spacing: text("spacing"),
    text: text("text"),
  };
}

/** Browsers refuse to change the address many times a second. */
const QUIET = 350;
let isDue = false;

export function storeState(state: ViewState): void {
  if (isDue) return;
  isDue = true;
  setTimeout(() => {
    isDue = false;
    const changed = Object.entries(state)
      .filter(([key, value]) => value !== undefined && `${value}` !== `${DEFAULTS[key as keyof ViewState]}`)
      .map(([key, value]) => `${key}=${encodeURIComponent(`${value}`).replaceAll("%2C", ",")}`);
    history.replaceState(null, "", `${location.pathname}${changed.length > 0 ? "#" : ""}${changed.join("&")}`);
  }, QUIET);
}
