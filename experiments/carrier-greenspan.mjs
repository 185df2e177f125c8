// How Carrier and Greenspan's periodic wave is scored against the finite volumes of Mungkasi and Roberts (2011).
import { errorNorms, loadCase, Simulation } from "strandline";

/** Their two waves, with their mean absolute errors of surface (m) and discharge (m²/s) after 14 periods from rest. */
export const CARRIER_GREENSPAN = {
  A: {
    label: "1 m, 900 s",
    set: {},
    published: [
      { spacing: 200, surface: 2.384e-2, discharge: 0.8819 },
      { spacing: 100, surface: 6.95e-3, discharge: 0.2464 },
      { spacing: 50, surface: 2.13e-3, discharge: 0.1319 },
      { spacing: 25, surface: 1.36e-3, discharge: 0.0936 },
      { spacing: 12.5, surface: 1.26e-3, discharge: 0.0724 },
    ],
  },
  C: {
    label: "5 m, 3600 s",
    set: { "constants.amplitude": 5, "constants.period": 3600, "domain.interval": [0, 65_000] },
    published: [{ spacing: 100, surface: 0.048, discharge: 2.433 }],
  },
};

/**
 * The same errors for one of those waves: means over the whole domain, in which dry land has its bed for a surface.
 * `shoreline` is how far the shoreline lies from the exact one along x, in metres.
 */
export async function scoreCarrierGreenspan(wave, method, spacing, set) {
  const keys = { method, "nodes.spacing": spacing, initial: { surface: 0 }, "constants.periods": 14, output: {} };
  const description = await loadCase("carrier-greenspan", { set: { ...keys, ...wave.set, ...set } });
  const { exact, bed, domain } = description.problem;
  const simulation = new Simulation(description, { threads: 1 });
  await simulation.run();
  const { water, time } = simulation;
  const { depth, discharge } = errorNorms(water, exact, time);

  // Particles cover their own water only. Where that stops short, the wedge of exact water beyond it is error too.
  const covered = water.mesh.area.reduce((a, b) => a + b);
  const end = water.mesh.x.reduce((a, b) => Math.max(a, b));
  const [[shore]] = exact.shoreline(time);
  const wedge = (Math.max(0, shore.x - end) * (exact.surface(end, 0, time) - bed(end, 0))) / 2;
  const shores = simulation.shoreline().flat();
  return {
    surface: (depth.l1 * covered + wedge) / domain.measure,
    discharge: (discharge.l1 * covered + wedge * Math.abs(exact.u(end, 0, time))) / domain.measure,
    shoreline: Math.max(...shores.map(({ x }) => Math.abs(x - shore.x))),
  };
}

/** One method's scores beside each published row of a wave, down to the spacing `finest`. */
export async function compareCarrierGreenspan(wave, method, finest = 0) {
  const rows = [];
  for (const { spacing, ...published } of wave.published.filter((row) => row.spacing >= finest)) {
    rows.push({ spacing, published, ...(await scoreCarrierGreenspan(wave, method, spacing)) });
  }
  return rows;
}
