/**
 * Random but physically reasonable coasts, from a 10 cm tank to an ocean shelf. No dependencies.
 *
 *   coast(seed)   a plain case object, for parseCase or JSON.stringify
 *   traits(seed)  what was drawn, and the scales against which to judge a run
 *
 * The sea lies to the west and its rest level is 0. L and W are the domain's length and width, D the sea's depth, and A
 * the height of the disturbance. A cloud has about 500 to 2,000 nodes, and fpm takes a few hundred steps.
 */

const G = 9.81;
const round = (/** @type {number} */ value) => Number(value.toPrecision(4));

/**
 * Mulberry32.
 * @param {number} seed
 */
function dice(seed) {
  let state = Math.imul(seed + 1, 0x9e3779b1);
  const next = () => {
    state = (state + 0x6d2b79f5) | 0;
    let t = Math.imul(state ^ (state >>> 15), 1 | state);
    t = (t + Math.imul(t ^ (t >>> 7), 61 | t)) ^ t;
    return ((t ^ (t >>> 14)) >>> 0) / 2 ** 32;
  };
  return {
    next,
    between: (/** @type {number} */ low, /** @type {number} */ high) => round(low + (high - low) * next()),
    /** @type {<Choices extends unknown[]>(...choices: Choices) => Choices[number]} */
    pick: (...choices) => choices[Math.floor(next() * choices.length)],
  };
}

/** @typedef {ReturnType<typeof dice>} Dice */

/**
 * Each gives the bed in units of D, with its shoreline near x = shore * L.
 * @type {Record<string, (random: Dice, shore: number) => string>}
 */
const BEDS = {
  smooth: ({ between }, shore) =>
    `max(-1, (x/L - ${shore} + ${between(0, 0.08)}*cos(${between(3, 9)}*y/W + ${between(0, 6)})) / ${between(0.3, shore)})`,
  rough: ({ between }, shore) => {
    const ripples = [8, 20, 45, 100].map(
      (k, n) =>
        `${between(0.02, 0.1 - 0.015 * n)}*sin(${between(0.6 * k, 1.4 * k)}*x/L + ${between(0, 6)})*sin(${between(0.6 * k, 1.4 * k)}*y/L + ${between(0, 6)})`,
    );
    return `x/L/${shore} - 1 + ${ripples.join(" + ")}`;
  },
  cliff: ({ between }, shore) =>
    `x/L < ${shore} + ${between(0, 0.08)}*sin(${between(3, 9)}*y/W) ? -1 + ${between(0.2, 0.95)}*x/L/${round(shore + 0.08)} : ${between(0.03, 0.7)} + ${between(0, 0.5)}*(x/L - ${shore})`,
  plain: ({ between, pick }, shore) =>
    `min(x/L/${shore} - 1, ${between(0.002, 0.05)} + ${pick(0, 0, 0.02, -0.02)}*(x/L - ${shore}))`,
  reef: ({ between }, shore) =>
    `max(min(-${between(0.05, 0.2)}, -1 + ${between(6, 15)}*max(0, x/L - 0.3)) + ${between(0.03, 0.22)}*exp(-((x/L - 0.47)/0.03)^2), ${between(1, 3)}*(x/L - ${round(shore + 0.1)}))`,
  channel: ({ between }, shore) =>
    `min(x/L/${shore} - 1, ${between(0.1, 0.4)}) - ${between(0.3, 0.7)}*min(1, x/L/${shore})*exp(-((y/W - 0.5 - ${between(0, 0.12)}*sin(${between(4, 10)}*x/L))/${between(0.06, 0.18)})^2)`,
  island: ({ between }, shore) =>
    `max(-1 + ${between(1.03, 1.7)}*exp(-((x/L - ${between(0.45, 0.6)})^2 + (y/L - ${between(0.35, 0.65)}*W/L)^2)/${between(0.08, 0.18)}^2), ${between(4, 7)}*(x/L - ${round(0.8 + shore / 6)}))`,
};

/** @param {Dice} random @param {number} L @param {number} W */
function drawDomain({ between, pick }, L, W) {
  const at = (/** @type {number} */ x, /** @type {number} */ y) => [round(x * L), round(y * W)];
  const shape = pick("box", "box", "box+holes", "polygon", "polygon+holes");
  /** @type {Record<string, unknown>} */
  const domain = shape.startsWith("box")
    ? { box: [0, 0, L, W] }
    : {
        polygon: [
          at(0, 0),
          at(between(0.25, 0.6), between(-0.1, 0.15)),
          at(between(0.92, 1), between(0, 0.15)),
          at(1, between(0.4, 0.6)),
          at(between(0.92, 1), between(0.85, 1)),
          at(between(0.25, 0.6), between(0.85, 1.1)),
          at(0, 1),
        ],
        edges: { south: [0, 1], east: [2, 3], north: [4, 5], west: 6 },
      };
  if (shape.endsWith("holes")) {
    domain.holes = [0.4, 0.58, 0.76].slice(pick(0, 1, 2)).map((x) => {
      const [y, radius, sides, turn] = [between(0.36, 0.64), between(0.035, 0.065), pick(3, 4, 4, 6), between(0, 6)];
      return Array.from({ length: sides }, (_, k) => {
        const angle = turn + (2 * Math.PI * k) / sides;
        return at(x + radius * Math.cos(angle), y + ((radius * L) / W) * Math.sin(angle));
      });
    });
  }
  return { shape, domain };
}

/** @param {Dice} random @param {number} L @param {number} W */
function drawNodes({ between, pick, next }, L, W) {
  const cloud = pick("hex", "grid", "scattered", "graded");
  const count = 560 * 3 ** next();
  const spacing = round(Math.sqrt((L * W) / count / (cloud === "grid" ? 1 : 0.866)));
  const seed = Math.ceil(between(1, 99));
  if (cloud === "scattered") return { cloud, spacing, nodes: { spacing, layout: cloud, seed } };
  if (cloud !== "graded") return { cloud, spacing, nodes: { spacing, layout: cloud } };
  const graded = `${spacing}*max(0.72, 1.8 - 1.7*x/L)`;
  return { cloud, spacing, nodes: { spacing: graded, layout: pick("hex", "scattered"), seed } };
}

/** @param {number} seed */
function draw(seed) {
  const random = dice(seed);
  const { between, pick, next } = random;
  const size = next();
  const L = round(0.1 * 3e6 ** size);
  const W = round(L * between(0.45, 1));
  const D = round(L * 0.07 * 0.05 ** size * between(0.5, 1.5));
  const A = round(D * 0.02 * 17 ** next() * (L > 2e4 ? 0.3 : 1));
  const speed = Math.sqrt(G * D);
  const bedKind = pick(...Object.keys(BEDS));
  const bed = `D*(${BEDS[bedKind](random, between(0.55, 0.75))})`;
  const { shape, domain } = drawDomain(random, L, W);
  const { cloud, spacing, nodes } = drawNodes(random, L, W);
  const end = round((L / speed) * between(2.2, 3.2) * Math.min(1, (32 * spacing) / L));
  const period = round(end * between(0.3, 0.9));

  const drive = pick("hump", "hump", "dam", "dam", "wave", "wave", "level", "discharge", "river");
  /** @type {{ surface: number | string }} */
  const initial = { surface: 0 };
  /** @type {Record<string, string | object>} */
  const boundaries = { default: "wall" };
  if (drive === "hump") {
    initial.surface = `A*exp(-((x/L - ${between(0.1, 0.3)})^2 + (y/L - ${between(0.3, 0.7)}*W/L)^2)/${between(0.08, 0.18)}^2)`;
  } else if (drive === "dam") {
    initial.surface = pick(
      `x/L < ${between(0.12, 0.3)} ? A : 0`,
      `x/L + ${between(-0.2, 0.2)}*(y/W - 0.5) < ${between(0.15, 0.3)} ? A : 0`,
      `x/L < ${between(0.15, 0.3)} ? A : -2*D`, // onto a dry bed
    );
  } else if (drive === "wave") {
    boundaries.west = pick(
      { type: "wave", surface: `${pick("", "-")}A*sin(2*pi*t/${period})`, until: period },
      { type: "wave", surface: `A*sech(8*(t/${period} - 0.5))^2` },
    );
  } else if (drive === "level") {
    boundaries.west = { type: "level", surface: `${pick("", "-")}A*sin(2*pi*t/${round(2 * period)})` };
  } else if (drive === "discharge") {
    boundaries.west = { type: "discharge", rate: `${round(0.5 * A * speed * W)}*min(1, 4*t/${period})`, until: period };
  } else {
    // A sheet of critical depth A/2 from the land.
    boundaries.east = {
      type: "discharge",
      rate: `${round(0.3 * W * Math.sqrt(G * (A / 2) ** 3))}*min(1, 4*t/${period})`,
    };
  }
  const sides = pick("walls", "walls", "walls", "open sea", "open sides");
  if (sides !== "walls") boundaries.west ??= "open";
  if (sides === "open sides") boundaries.north = boundaries.south = "open";

  const friction = pick(
    undefined,
    undefined,
    undefined,
    { manning: L < 30 ? between(0.008, 0.015) : between(0.015, 0.05) },
    { manning: L < 30 ? 0.01 : 0.025 },
    { chezy: between(30, 70) },
  );
  const closed = Object.values(boundaries).every((side) => side === "wall");
  const dry = String(initial.surface).endsWith("-2*D");
  return {
    description: {
      constants: { L, W, D, A },
      domain,
      nodes,
      bed,
      initial,
      boundaries,
      ...(friction && { friction }),
      time: { end },
    },
    traits: {
      L,
      W,
      D,
      A,
      spacing,
      bed: bedKind,
      shape,
      cloud,
      drive: dry ? "dry dam" : drive,
      sides,
      closed,
      friction: !!friction,
    },
  };
}

export const coast = (/** @type {number} */ seed) => draw(seed).description;
export const traits = (/** @type {number} */ seed) => draw(seed).traits;
