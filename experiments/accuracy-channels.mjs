// Prints the tables of channel flows, fpm's choices, fpm:paper and adaptation in docs/validation.md: all, or those named.
import {
  BUMP_FLOWS,
  channelSections,
  depthError,
  reattachment,
  scoreBump,
  scoreObliqueJump,
  scoreTide,
  solveCase,
} from "./channels.mjs";
import { printMonai } from "./monai-table.mjs";
import { scoreBowl, scoreDamBreak } from "./scores.mjs";
import { printTables, short, startTable } from "./table.mjs";

const SCHEMES = ["fpm", "fpm:paper"];

const CHOICES = {
  flux: ["hll", "central-upwind", "rusanov"],
  order: [1],
  limiter: ["minmod", "van-albada", "van-leer", "superbee"],
  integrator: ["ssp-rk2", "ssp-rk3", "ssp-rk43"],
  form: ["deviation"],
  reconstruction: ["blended"],
};

const orderOf = (errors) => (Math.log2(errors[0] / errors.at(-1)) / (errors.length - 1)).toFixed(2);

async function each(values, measure) {
  const results = [];
  for (const value of values) results.push(await measure(value));
  return results;
}

const TABLES = {
  async examples() {
    const addRow = startTable("case", ...SCHEMES, "published");
    const addMeasure = async (label, measure, published) => addRow(label, ...(await each(SCHEMES, measure)), published);
    await addMeasure(
      "`dam-break-channel`: depth error",
      async (method) => short(depthError(await solveCase("dam-break-channel", { method }))),
      "",
    );
    const tide = async (method) =>
      orderOf(await each([25, 50, 100, 200], (along) => scoreTide(along, { method, "constants.amplitude": 1e-5 })));
    await addMeasure("`tidal-channel`: order, 25 to 200 nodes along", tide, 1.3);
    await addMeasure(
      "`backward-step`: reattachment, m",
      async (method) => reattachment(await solveCase("backward-step", { method })).toFixed(2),
      "3.97, 3.95",
    );
    const drift = async (method) => {
      const sections = channelSections(await solveCase("varying-channel", { method }));
      return `${(100 * Math.max(...sections.map(({ discharge }) => Math.abs(discharge / 2000 - 1)))).toFixed(2)} %`;
    };
    await addMeasure("`varying-channel`: worst discharge", drift, "");
    const jump = async (method) => {
      const simulation = await solveCase("oblique-jump", { method });
      const { depth, speed, angle } = scoreObliqueJump(simulation);
      return `${depth.toFixed(3)} m, ${speed.toFixed(3)} m/s, ${angle.toFixed(2)}°; ${simulation.cloud.count} to ${simulation.water.mesh.count} nodes`;
    };
    await addMeasure("`oblique-jump`", jump, "1.5 m, 7.956 m/s, 30°");
  },

  async bump() {
    const spacings = [0.25, 0.125, 0.0625];
    const addRow = startTable("`bump`", ...spacings.map((spacing) => `${spacing} m`), "order");
    for (const [name, flow] of Object.entries(BUMP_FLOWS)) {
      const scores = await each(spacings, (spacing) => scoreBump(flow, spacing));
      addRow(name, ...scores.map(({ error }) => short(error)), orderOf(scores.map(({ error }) => error)));
      if (name === "jump") addRow("its place, m", ...scores.map(({ jump }) => jump.toFixed(3)), "");
    }
  },

  async rotating() {
    const spacings = [1000, 500, 250];
    const addRow = startTable("`rotating-bowl`", ...spacings.map((spacing) => `${spacing} m`), "order");
    for (const method of [...SCHEMES, "rbf-fd", "pfem"]) {
      const errors = await each(spacings, async (spacing) =>
        depthError(await solveCase("rotating-bowl", { method, "nodes.spacing": spacing })),
      );
      addRow(method, ...errors.map(short), orderOf(errors));
    }
  },

  async choices() {
    const addRow = startTable("choice", "`dam-break`, m", "planar bowl", "radial bowl");
    const variants = Object.entries(CHOICES).flatMap(([key, values]) =>
      values.map((value) => [`${key}: ${value}`, { [key]: value }]),
    );
    for (const [label, options] of [["default", {}], ...variants, ["preset: paper", { preset: "paper" }]]) {
      const method = { name: "fpm", ...options };
      const bowls = await each(["planar-bowl", "radial-bowl"], (name) =>
        scoreBowl(name, { method, "nodes.layout": "scattered" }),
      );
      addRow(label, (await scoreDamBreak({ method })).depth.toFixed(4), ...bowls.map(({ error }) => short(error)));
    }
  },

  monai: () =>
    printMonai({
      "adaptive, from 0.045 m": { "nodes.spacing": 0.045, adapt: true },
      "fpm:paper, scattered": { method: "fpm:paper", "nodes.layout": "scattered" },
    }),
};

await printTables(TABLES);
