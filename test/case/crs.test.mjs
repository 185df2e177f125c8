import { expect, test } from "vitest";
import { parseCase } from "../../dist/index.js";
import { scratch, solve, start, strandline } from "../support/index.mjs";

const sea = (box, keys) => ({
  crs: "EPSG:4326",
  domain: { box },
  nodes: { spacing: 2e4 },
  bed: -4000,
  time: { end: 1 },
  ...keys,
});

const apart = ({ a, b }) => Math.hypot(a[0] - b[0], a[1] - b[1]);

test("distances are true to the distortion that is reported", async () => {
  // Flinders Peak to Buninyong is 54,972.271 m: the worked example of Vincenty's method in Australia's geodetic manual.
  const degrees = (d, m, s) => d + m / 60 + s / 3600;
  const gauges = {
    a: [degrees(144, 25, 29.5244), -degrees(37, 57, 3.7203)],
    b: [degrees(143, 55, 35.3839), -degrees(37, 39, 10.1561)],
  };
  for (const half of [0.6, 5, 15]) {
    const { output, georeference } = await parseCase(
      sea([144 - half, -38 - half, 144 + half, -38 + half], { output: { gauges } }),
    );
    expect(Math.abs(apart(output.gauges) / 54_972.271 - 1)).toBeLessThan(georeference.distortion);
    expect(georeference.distortion).toBeLessThan(1.3e-4 * half ** 2);
  }
});

test("it warns above 2 % of distortion, refuses above 10 %, and the command tells it", async () => {
  expect((await parseCase(sea([0, 0, 10, 10]))).warnings).toEqual([]);
  expect((await parseCase(sea([-25, -25, 25, 25]))).warnings).toEqual([
    expect.stringMatching(/distorts lengths .* by up to [2-9]/),
  ]);
  await expect(parseCase(sea([120, -60, 290, 60]))).rejects.toThrow(/crs: a plane would distort this domain/);
  const cwd = scratch({ "sea.json": JSON.stringify(sea([0, 50, 4, 53])) });
  expect(strandline(cwd, "check", "sea.json").stdout).toMatch(
    /EPSG:4326, solved in a local projection .* up to 0\.0\d+ %/,
  );
});

test.each([
  [
    [175, -20, 185, -12],
    [179, -181, 181, -179],
  ],
  [
    [175, -20, -175, -12],
    [179, 179, -179, 181],
  ],
  [
    [-185, -20, -175, -12],
    [179, -181, -179, 181],
  ],
])("the box %j lies across 180°, and a wave crosses it at its own speed", async (box, [a, same, b, alsoSame]) => {
  const gauges = { a: [a, -16], same: [same, -16], b: [b, -16], alsoSame: [alsoSame, -16], rim: [180, -12] };
  const keys = {
    nodes: { spacing: 1e4 },
    initial: { surface: "exp(-((x - 360 * floor(x / 360) - 177) / 0.6)^2)" },
    coriolis: 0,
    boundaries: { west: "open", east: "open" },
  };
  const simulation = await solve(sea(box, { ...keys, time: { end: 2800 }, output: { gauges } }));
  const { times, records } = simulation.gauges;
  const [first, again, second, secondAgain] = records.map(
    ({ surface }) => times[surface.indexOf(Math.max(...surface))],
  );
  expect([again, secondAgain]).toEqual([first, second]);
  // A degree of longitude at 16° is 107,035 m.
  expect(((second - first) * Math.sqrt(9.81 * 4000)) / (2 * 107_035)).toBeCloseTo(1, 1.3);
});

test("a current that is given to the north flows along meridians, and f follows the latitude", async () => {
  const { water, description } = await start(
    sea([-15, 50, 15, 65], { nodes: { spacing: 1e5 }, initial: { v: 1 }, boundaries: { default: "open" } }),
  );
  const { toCase, coriolis } = description.problem;
  for (let node = 0; node < water.mesh.count; node += 7) {
    const [x, y] = [water.mesh.x[node], water.mesh.y[node]];
    const [[longitude, latitude], [later]] = [toCase(x, y), toCase(x + 1e3 * water.u[node], y + 1e3 * water.v[node])];
    expect([later, Math.hypot(water.u[node], water.v[node])]).toEqual([
      expect.closeTo(longitude, 5),
      expect.closeTo(1, 9),
    ]);
    expect(coriolis(x, y) / (2 * 7.292115e-5 * Math.sin((latitude * Math.PI) / 180))).toBeCloseTo(1, 3);
  }
  expect(Math.max(...water.u)).toBeGreaterThan(0.15);
});

test("UTM is solved as it stands, and feet and Web Mercator are not", async () => {
  const across = async (crs, [x, y], keys) => {
    const gauges = { a: [x, y], b: [x + 1000, y] };
    return parseCase(sea([x, y, x + 1000, y + 1000], { crs, output: { gauges }, ...keys }));
  };
  const utm = await across("epsg:32633", [5e5, 4_982_950], { coriolis: "latitude" });
  expect([utm.output.gauges.a, utm.georeference.distortion]).toEqual([[5e5, 4_982_950], expect.closeTo(4e-4, 6)]);
  expect(utm.problem.coriolis(5e5, 4_982_950)).toBeCloseTo(1.0313e-4, 7);
  expect(apart((await across(2227, [6e6, 2.1e6])).output.gauges)).toBeCloseTo(304.8, 1);
  expect(apart((await across(3857, [0, 8_399_738])).output.gauges)).toBeCloseTo(501.3, 0);
});

test.each([
  [{ crs: "EPSG:99999" }, "crs: EPSG:99999 is not in"],
  [{ crs: "lonlat" }, "is not an EPSG code"],
  [{ domain: { box: [-40, 140, -30, 150] } }, "longitude first"],
  [{ domain: { interval: [0, 1] } }, "an interval"],
  [{ output: { gauges: { a: [52, 2] } } }, "longitude comes first"],
  [{ boundaries: { default: "periodic" } }, "can be periodic"],
  [{ bed: "sqrt(52 - y)" }, /is NaN at \([\d.]+, 5[23]/],
  [{ crs: undefined, coriolis: "latitude" }, "needs a crs"],
])("%j is refused", async (keys, message) => {
  await expect(start(sea([0, 50, 4, 53], keys))).rejects.toThrow(message);
});
