import {
  BUMP_FLOWS,
  channelSections,
  depthError,
  reattachment,
  scoreBump,
  scoreObliqueJump,
  scoreTide,
  solveCase,
} from "../channels.mjs";
import { counted, each, held, isNear, orderOf, percent, short, startTable } from "../table.mjs";

const SCHEMES = ["fpm", "fpm:paper"];

const JUMP = 11.666;

const ownShare = ({ scheme }) => (scheme ? `, solving ${percent(scheme.wet, 0)}` : "");

export const TABLES = {
  async examples() {
    const addRow = startTable("case", ...SCHEMES, "published", "limit");
    const addMeasure = async (label, published, limit, measure) =>
      addRow(label, ...(await each(SCHEMES, measure)), published, limit);
    await addMeasure("`dam-break-channel`: depth error", "", "", async (method) =>
      short(depthError(await solveCase("dam-break-channel", { method }))),
    );
    await addMeasure("`tidal-channel`: order, 25 to 200 nodes along", 1.3, "1.8", async (method) => {
      const order = orderOf(
        await each([25, 50, 100, 200], (along) => scoreTide(along, { method, "constants.amplitude": 1e-5 })),
      );
      return held(order.toFixed(2), order >= 1.8);
    });
    await addMeasure("`backward-step`: reattachment, m", 3.95, "10 %, for `fpm`", async (method) => {
      const simulation = await solveCase("backward-step", { method });
      const length = reattachment(simulation);
      if (method === "fpm") return held(length.toFixed(2), isNear(length, 3.95, 0.1));
      return `${length.toFixed(2)}${ownShare(simulation)}; volume error ${percent(simulation.volume().relativeError, 0)}`;
    });
    await addMeasure("`varying-channel`: worst discharge", "constant", "1 %", async (method) => {
      const simulation = await solveCase("varying-channel", { method });
      const worst = Math.max(...channelSections(simulation).map(({ discharge }) => Math.abs(discharge / 2000 - 1)));
      return held(percent(worst, 2), worst < 0.01) + ownShare(simulation);
    });
    await addMeasure("`oblique-jump`, adapted from 400 nodes", "1.5 m, 7.956 m/s, 30°", "1 %, 0.5°", async (method) => {
      const simulation = await solveCase("oblique-jump", { method });
      const { depth, speed, angle } = scoreObliqueJump(simulation);
      const isMet = isNear(depth, 1.5, 0.01) && isNear(speed, 7.956, 0.01) && Math.abs(angle - 30) <= 0.5;
      const found = `${depth.toFixed(3)} m, ${speed.toFixed(3)} m/s, ${angle.toFixed(2)}°`;
      return `${held(found, isMet)} on ${counted(simulation.water.mesh.count)}`;
    });
  },

  async bump() {
    const spacings = [0.25, 0.125, 0.0625];
    const addRow = startTable("`bump`", ...spacings.map((spacing) => `${spacing} m`), "order");
    for (const [name, flow] of Object.entries(BUMP_FLOWS)) {
      const scores = await each(spacings, (spacing) => scoreBump(flow, spacing));
      const errors = scores.map(({ error }) => error);
      addRow(name, ...errors.map(short), held(orderOf(errors).toFixed(2), orderOf(errors) > 0.9));
      const places = scores.map(({ jump }, k) => held(jump.toFixed(3), Math.abs(jump - JUMP) <= spacings[k]));
      if (name === "jump") addRow(`its place, m; exactly ${JUMP}`, ...places, "");
    }
  },

  async rotating() {
    const spacings = [1000, 500, 250];
    const addRow = startTable("`rotating-bowl`", ...spacings.map((spacing) => `${spacing} m`), "order");
    for (const method of [...SCHEMES, "rbf-fd", "pfem"]) {
      const errors = await each(spacings, async (spacing) =>
        depthError(await solveCase("rotating-bowl", { method, "nodes.spacing": spacing })),
      );
      addRow(method, ...errors.map(short), held(orderOf(errors).toFixed(2), orderOf(errors) > 0.9));
    }
  },
};
