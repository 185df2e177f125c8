import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { loadCase, openRun, parseCase, runCase } from "../../dist/index.js";
import { okada } from "../../dist/problem/okada.js";
import { scoreDart, scoreUplift } from "../../experiments/chile.mjs";
import { largest, scratch, solve, start, surfaceError } from "../support/index.mjs";
import { withData } from "../support/needs.mjs";

const OCEAN = { domain: { box: [-2e5, -2e5, 2e5, 2e5] }, nodes: { spacing: 2e4 }, bed: -4000, time: { end: 100 } };
const FAULT = { x: 0, y: 0, depth: 1e4, strike: 30, dip: 20, rake: 70, slip: 5, length: 8e4, width: 4e4 };
const PLACES = [
  [0, 0],
  [3e4, -1e4],
  [-2e4, 5e4],
  [9e4, 9e4],
];

const upliftsOf = async (source, set) => {
  const { problem } = await parseCase({ ...OCEAN, source, ...set });
  return PLACES.map(([x, y]) => problem.bed(x, y) + 4000);
};
const near = (values) => values.map((value) => expect.closeTo(value, 8));

describe("a fault", () => {
  test("lifts the ground as in Table 2 of Okada (1985)", () => {
    // His x runs along the strike from the fault's start, and his y to the left of it.
    const at = (x, y, dip, rake) =>
      okada({ strike: 90, dip, rake, slip: 1, length: 3, width: 2, bottom: 4 })(x - 1.5, y);
    expect([at(2, 3, 70, 0), at(2, 3, 70, 90)].map((uplift) => uplift.toExponential(3))).toEqual([
      "-2.747e-3",
      "-3.564e-2",
    ]);
    expect(at(2, 3, 90, 40)).toBeCloseTo(at(2, 3, 89.999, 40), 5);
    for (const dip of [0, 30, 90])
      for (const x of [0, 1, 3]) expect(at(x, 0, dip, 40)).toBeCloseTo(at(x + 1e-6, 1e-6, dip, 40), 5);
  });

  test("is the same from any reference point, in kilometres, in two halves or from a file", async () => {
    const whole = await upliftsOf({ reference: "top-centre", faults: [FAULT] });
    expect(Math.max(...whole)).toBeGreaterThan(1);
    const [sin, cos] = [Math.sin(Math.PI / 6), Math.cos(Math.PI / 6)];
    const [drop, reach] = [4e4 * Math.sin(Math.PI / 9), 4e4 * Math.cos(Math.PI / 9)];
    const moved = (along, down) => ({
      ...FAULT,
      x: along * sin + down * reach * cos,
      y: along * cos - down * reach * sin,
      depth: 1e4 + down * drop,
    });
    const sources = [
      { reference: "centroid", faults: [moved(0, 0.5)] },
      { reference: "bottom center", faults: [moved(0, 1)] },
      { reference: "top-start", faults: [moved(-4e4, 0)] },
      { reference: "bottom-start", faults: [moved(-4e4, 1)] },
      { reference: "top-centre", unit: "km", faults: [{ ...FAULT, depth: 10, length: 80, width: 40 }] },
      { reference: "top-centre", faults: [-2e4, 2e4].map((along) => ({ ...moved(along, 0), length: 4e4 })) },
    ];
    for (const source of sources) expect(await upliftsOf(source)).toEqual(near(whole));

    const table = `${Object.keys(FAULT).join(";").toUpperCase()}\n${Object.values(FAULT).join(";")}\n`;
    const spec = { ...OCEAN, source: { reference: "top-centre", faults: { file: "faults.csv" } } };
    const { problem } = await loadCase(
      join(scratch({ "faults.csv": table, "case.json": JSON.stringify(spec) }), "case.json"),
    );
    expect(PLACES.map(([x, y]) => problem.initial.surface(x, y))).toEqual(near(whole));
  });

  const withTable = (table, spec) => {
    const source = { reference: "top-centre", faults: { file: "faults.csv" } };
    return loadCase(
      join(scratch({ "faults.csv": table, "case.json": JSON.stringify({ ...OCEAN, source, ...spec }) }), "case.json"),
    );
  };

  test("in a table takes the units of its header, and its degrees into the case's system", async () => {
    // UTM zone 31 has its false origin at 3° east on the equator.
    const utm = { crs: "EPSG:32631", domain: { box: [3e5, -2e5, 7e5, 2e5] } };
    const head = "Lat,Lon,Depth (km),strike,dip,rake,slip [cm],length (km),width_m";
    const own = await withTable(`${head}\n0,3,10,30,20,70,500,80,40000\n`, utm);
    const source = { reference: "top-centre", faults: [{ ...FAULT, x: 5e5 }] };
    const { problem } = await parseCase({ ...OCEAN, ...utm, source });
    for (const [x, y] of PLACES) expect(own.problem.bed(5e5 + x, y)).toBeCloseTo(problem.bed(5e5 + x, y), 6);
    expect(own.warnings).toEqual([]);
    await expect(withTable(`${head.replace("cm", "ft")}\n0,3,10,30,20,70,5,80,40\n`, utm)).rejects.toThrow(
      'slip is in "ft"',
    );
  });

  test("far from the domain gets a warning", async () => {
    const { warnings } = await parseCase({
      ...OCEAN,
      source: { reference: "centroid", faults: [{ ...FAULT, x: 4e6 }] },
    });
    expect(warnings).toEqual([expect.stringContaining("far outside the domain")]);
  });

  test("has arrived at once where it lifts the sea", async () => {
    const simulation = await solve({ ...OCEAN, source: { reference: "top-centre", faults: [FAULT] } });
    const { x, y } = simulation.cloud;
    const lifted = x.map((_, i) => Number(simulation.description.problem.initial.surface(x[i], y[i]) > 0.01));
    expect(lifted).toContain(1);
    expect(simulation.arrivalTimes().map((time) => Number(time === 0))).toEqual(lifted);
  });

  test("that breaks later lifts bed and water then, and no sooner", async () => {
    const source = { reference: "top-centre", faults: [{ ...FAULT, time: 50, rise: 0.001 }] };
    const simulation = await start({ ...OCEAN, source });
    while (simulation.time < 49) simulation.step(49);
    expect(surfaceError(simulation, () => 0)).toBe(0);
    while (simulation.time < 50.001) simulation.step(50.001);
    const { problem } = await parseCase({ ...OCEAN, source: { ...source, faults: [FAULT] } });
    expect(surfaceError(simulation, problem.initial.surface)).toBeLessThan(1e-5);
    expect(simulation.volume().relativeError).toBeLessThan(1e-14);
  });

  test.each([
    [{ faults: [FAULT] }, {}, "source.reference: say which point"],
    [
      { faults: [{ ...FAULT, depth: 1000 }], reference: "centroid" },
      {},
      /source.faults.0: its top would be .* above the ground/,
    ],
    [{ faults: [{ ...FAULT, dip: 100 }], reference: "centroid" }, {}, "source.faults.0.dip"],
    [{}, {}, "give faults, a surface or a bed"],
    [{ bed: "x / 1e5", until: 3 }, {}, "source.until"],
    [{ bed: "t" }, { method: "pfem" }, "pfem cannot follow a bed that moves"],
    [{ bed: "t" }, { adapt: true }, "adapt cannot follow"],
  ])("%j is refused", async (source, keys, message) => {
    await expect(start({ ...OCEAN, source, ...keys })).rejects.toThrow(message);
  });

  test("whose lengths look like kilometres gets a warning", async () => {
    const { warnings } = await parseCase({
      ...OCEAN,
      source: { reference: "top-centre", faults: [{ ...FAULT, depth: 10, length: 80, width: 40 }] },
    });
    expect(warnings).toEqual([expect.stringContaining("set source.unit to km")]);
  });
});

test.each([
  ...["fpm", "rbf-fd", "pfem", "staggered"].map((method) => [method, "open", { bed: -0.2 }]),
  ["fpm", "open", { surface: "0.2 - 0.01 * x" }],
  ["fpm", "open", { bed: "0.1 * t", until: 2 }],
  ["rbf-fd", { type: "wave", surface: 0 }, { bed: "-0.1 * t", until: 2 }],
  ["fpm", { type: "level", surface: 0 }, { bed: "-0.2 * sin(pi * t / 160)^2", until: 80 }],
])("%s: a side that is %j and cuts through %j returns to the sea's level", async (method, west, source) => {
  const channel = { domain: { interval: [0, 10] }, nodes: { spacing: 0.25 }, bed: -2, time: { end: 100 } };
  const simulation = await solve({ ...channel, method, boundaries: { west }, source });
  expect(surfaceError(simulation, () => 0)).toBeLessThan(2e-3);
});

test("a raster's hump lifts the sea within it, and neither the sea beyond nor dry land", async () => {
  const spec = {
    domain: { box: [0, 0, 10, 4] },
    nodes: { spacing: 0.5 },
    bed: "x - 5.9",
    source: { surface: { file: "hump.asc" } },
    time: { end: 1 },
  };
  const grid = "ncols 2\nnrows 2\nxllcorner 4\nyllcorner 0\ncellsize 2\n0.5 0.5\n0.5 0.5\n";
  const { problem } = await loadCase(
    join(scratch({ "hump.asc": grid, "case.json": JSON.stringify(spec) }), "case.json"),
  );
  expect([1, 5, 6.1].map((x) => problem.initial.surface(x, 2))).toEqual([0, 0.5, 0]);
});

test.each(["fpm", "rbf-fd"])(
  "%s follows the linear waves of a sliding bump at second order (Tinti, Bortolucci and Chiavettieri, 2001)",
  async (method) => {
    const [height, froude] = [1e-5, 0.5];
    const bump = (x) => height * Math.exp(-(x ** 2));
    const exact = (x, t) =>
      (froude ** 2 / (froude ** 2 - 1)) * bump(x - froude * t) +
      (froude / (2 * (1 - froude))) * bump(x - t) -
      (froude / (2 * (1 + froude))) * bump(x + t);
    const errorAt = async (spacing) => {
      const source = { bed: `${height} * (exp(-(x - ${froude} * t)^2) - exp(-x^2))` };
      const spec = {
        method,
        gravity: 1,
        domain: { interval: [-12, 12] },
        nodes: { spacing },
        bed: `-1 + ${height} * exp(-x^2)`,
        source,
        time: { end: 6 },
      };
      const { water } = await solve(spec);
      return (
        water.depth.reduce((sum, h, i) => sum + spacing * Math.abs(water.bed[i] + h - exact(water.mesh.x[i], 6)), 0) /
        height
      );
    };
    const [coarse, fine] = [await errorAt(0.1), await errorAt(0.05)];
    expect([fine < 5e-3, coarse / fine > 3.2]).toEqual([true, true]);
  },
);

test("a run stores the bed as it moves, the highest surface over it, and when the wave arrives", async () => {
  const out = scratch();
  const source = { bed: "0.02 * min(t, 0.5) * (x < 5)" };
  const spec = {
    gravity: 1,
    domain: { interval: [0, 40] },
    nodes: { spacing: 0.05 },
    bed: -1,
    source,
    time: { end: 25 },
    output: { arrivalHeight: 0.0025 },
  };
  await runCase(await parseCase(spec), { out });
  const run = await openRun(out);
  const [{ x, surface, arrival }, { bed }] = [await run.maxima(), await run.frame(-1)];
  expect([bed[0], surface[0], surface[400]]).toEqual([-0.99, expect.closeTo(0.01, 6), expect.closeTo(0.005, 3)]);
  // Half the front's height leaves x = 5 when half the uplift is done.
  expect(largest(x, (at, node) => (at > 8 && at < 28 ? Math.abs(arrival[node] - (at - 4.75)) : 0))).toBeLessThan(0.25);
  expect(arrival.at(-1)).toBeNaN();
});

withData.suite("Chile in 2010", () => {
  test("has GeoClaw's uplift to 2 % of its range", async () => {
    expect(await scoreUplift()).toBeLessThan(0.02);
  });

  // Its height needs the case's own fine cloud, on which the long tier holds it.
  test("has its first crest at DART 32412 within 5 minutes, even on a coarse cloud", async () => {
    const { own, record } = await scoreDart({ "nodes.spacing": 25_000 });
    expect(record).toEqual({ time: 11_760, height: expect.closeTo(0.235, 3) });
    expect(Math.abs(own.time - record.time)).toBeLessThan(300);
  });
});
