import { loadCase, Simulation } from "strandline";
import { SMOOTH_CASES, scoreSmooth } from "../orders.mjs";
import { BOWL_SPACINGS, CANAL_TABLES, scoreBowl, scoreCanal } from "../scores.mjs";
import { counted, each, held, isNear, orderOf, percent, short, startTable } from "../table.mjs";

const method = "rbf-fd";

const SCHEMES = {
  fpm: "fpm",
  "degree 2": method,
  "degree 4": { name: method, degree: 4 },
  "degree 6": { name: method, degree: 6 },
  conservative: "rbf-fd:conservative",
};

/** The least order that is asked, by case and scheme. */
const ORDERS = {
  "periodic box": { "degree 2": 1.8, "degree 4": 3.5, "degree 6": 5, conservative: 3.5 },
  "walled box": { "degree 4": 3.5, conservative: 3.5 },
  "open box": { "degree 4": 3.5 },
  "round basin": { "degree 4": 3 },
};

const shares = ({ scheme }) =>
  scheme ? [scheme.wet, scheme.shore].flatMap((share) => (share === null ? [] : percent(share, 0))).join(" / ") : "";

export const TABLES = {
  async orders() {
    const addRow = startTable("case", "scheme", "coarse", "middle", "fine", "order", "own share, wet / shore");
    for (const [label, { spacings }] of Object.entries(SMOOTH_CASES)) {
      for (const [name, scheme] of Object.entries(SCHEMES)) {
        if (name === "degree 6" && !["periodic box", "walled box", "vortex"].includes(label)) continue;
        const scores = await each(spacings, (spacing) => scoreSmooth(label, scheme, spacing));
        const errors = scores.map(({ error }) => error);
        const [order, least] = [orderOf(errors), ORDERS[label]?.[name]];
        const written = least ? held(order.toFixed(1), order >= least) : order.toFixed(1);
        addRow(name === "fpm" ? label : "", name, ...errors.map(short), written, shares(scores[1].simulation));
      }
    }
  },

  async paper() {
    const addRow = startTable("case", "nodes", "run-up, m", "reference, m", "own share, wet / shore", "volume error");
    for (const name of ["brecht-beach", "brecht-island-a", "brecht-island-c", "brecht-monai"]) {
      const description = await loadCase(name);
      const simulation = new Simulation(description, { threads: 1 });
      await simulation.run();
      const { runup, cloud, scheme } = simulation;
      const regions = Object.entries(runup.regions);
      const found = regions.map(([region, { max }]) => `${region} ${max.toFixed(3)}`).join(", ");
      const seen = regions.map(([region]) =>
        description.measured.regions[region].map((value) => value.toFixed(3)).join(" or "),
      );
      addRow(
        `\`${name}\``,
        counted(cloud.count),
        found || held(runup.max.toFixed(1), isNear(runup.max, 16.4, 0.05)),
        seen.join(", ") || 16.4,
        held(shares(simulation), scheme.wet >= 0.8),
        short(simulation.volume().relativeError),
      );
    }
  },

  async canal() {
    const addRow = startTable("nodes", "scheme", "depth, max", "volume", "discharge, max", "depth, L2");
    const keys = ["max", "volume", "discharge", "l2"];
    for (const published of CANAL_TABLES) {
      const { nodes } = published;
      const own = await scoreCanal(nodes, { method });
      const paper = await scoreCanal(nodes, { method: "rbf-fd:paper", "time.step": 200 / nodes });
      addRow(nodes, "published", ...keys.map((key) => short(published[key])));
      for (const [label, score] of Object.entries({ "rbf-fd:paper": paper, [method]: own }))
        addRow(nodes, label, ...keys.map((key) => held(short(score[key]), score[key] <= published[key])));
      addRow(nodes, "exact solution", "", short(own.exactVolume), "", "");
    }
  },

  async bowls() {
    const addRow = startTable(
      "case, worst of 5 seeds",
      "error, 3 periods",
      "20 periods",
      "shoreline, spacings",
      "volume drift",
    );
    const spacing = BOWL_SPACINGS[10000];
    for (const name of ["planar-bowl", "radial-bowl"]) {
      const scores = await each([1, 2, 3, 4, 5], (seed) =>
        scoreBowl(name, { method, nodes: { spacing, layout: "scattered", seed }, "time.end": "20 * period" }),
      );
      const worst = (measure) => Math.max(...scores.map(measure));
      const errors = [worst((score) => score.errors[3 * 16]), worst((score) => score.error)].map(short);
      addRow(
        name,
        ...errors,
        (worst((score) => score.shoreline) / spacing).toFixed(2),
        short(worst((score) => score.volumeError)),
      );
    }
  },
};
