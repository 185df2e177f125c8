import { expect, test } from "vitest";
import { builtinCases, InputError, parseCase, Simulation } from "../../dist/index.js";

const TEXT = `domain: { box: [0, 0, 4, 2] }
nodes:
  spacing: 0.5
bed: -1
time: { end: 1 }
`;

const setUp = async (text, set) => new Simulation(await parseCase(text, { set }), { threads: 1 });

test.each([
  [TEXT.replace("spacing", "spasing"), 'line 3: nodes.spasing: unknown key; did you mean "spacing"?'],
  [TEXT.replace("time", "tmie"), 'line 5: tmie: unknown key; did you mean "time"?'],
  [TEXT.replace("bed: -1", "bed: { fiel: a.txt }"), 'line 4: bed.fiel: unknown key; did you mean "file"?'],
  [TEXT.replace("bed: -1", ""), "bed: this key is required"],
  [TEXT.replace("-1", "x < 1 ? 0 : 1"), "needs quotes"],
  [`${TEXT}bed: 0`, "line 6: Map keys must be unique"],
  [TEXT.replace("4, 2", "4"), "line 1: domain.box"],
  ["- 1", "a case is a set of keys"],
])("%#: a fault in the text is named with its line", async (text, message) => {
  await expect(setUp(text)).rejects.toThrow(message);
});

test.each([
  [{ "output.gauges.far": [9, 1] }, "output.gauges.far: (9, 1) is outside the domain"],
  [
    {
      "domain.holes": [
        [
          [1, 0.5],
          [3, 0.5],
          [2, 1.5],
        ],
      ],
      "output.gauges.a": [2, 1],
    },
    "output.gauges.a: (2, 1) is outside",
  ],
  [{ "output.runup.far": [7, 0, 9, 1] }, "output.runup.far: this region is outside"],
  [{ "output.every": 1e-9 }, "output.every"],
  [{ "nodes.spacing": 1e-5 }, /nodes.spacing: about 92,400,000,000 nodes would need .* GB of memory/],
  [{ "nodes.spacing": "1e-6 * (1 + x)" }, /nodes.spacing: about .* GB of memory/],
  [{ "nodes.spacing": "abs(x - 1.234) + 1e-7" }, /nodes.spacing: about .* GB of memory/],
  [{ "nodes.spacing": -1 }, "nodes.spacing: must be above 0"],
  [{ "nodes.spacing": "0.2 + x / 9", "nodes.layout": "grid" }, "a grid has one spacing"],
  [{ "nodes.layout": "hexagonal" }, /nodes.layout: .*"hex".*found "hexagonal"/],
  [{ "boundaries.wets": "open" }, 'boundaries.wets: the domain has no such side; did you mean "west"?'],
  [{ "boundaries.west": "opne" }, 'did you mean "open"?'],
  [{ "boundaries.west": "wave" }, "boundaries.west.surface: this key is required"],
  [{ "boundaries.west": { type: "open", until: 3 } }, "boundaries.west.until: unknown key"],
  [{ "boundaries.west": "periodic" }, "east must be periodic too"],
  [{ "boundaries.default": "periodic", bed: "-1 - x" }, "periodic side opposite"],
  [{ "boundaries.default": { type: "discharge", rate: 1 } }, "needs one named side"],
  [{ "boundaries.west": { type: "piston", velocity: "y" } }, "boundaries.west.velocity"],
  [{ "boundaries.west": { type: "wall", slip: false }, method: "pfem" }, "boundaries.west.slip"],
  [{ "friction.manning": -0.01 }, "friction.manning: cannot be negative"],
  [{ bed: "sqrt(x - 1)" }, /bed: "sqrt\(x - 1\)" is NaN at \(0, 0\)/],
  [{ bed: "bed.xyz" }, "write { file: bed.xyz }"],
  [{ "constants.x": 1 }, "constants.x"],
  [{ method: "fem" }, 'no method "fem"'],
  [{ method: "fpm:quick" }, 'method.preset: the one preset is "paper"'],
  [{ "method.flux": "godunov" }, "method.flux"],
  [{ "time.cfl": 2 }, "time.cfl"],
  [{ "time.end": 0 }, "time.end: must be above 0"],
  [{ domain: { interval: [0, 1] }, "initial.v": 1 }, "initial.v"],
  [{ exact: { name: "dam-break", at: 1 } }, "exact.left: this key is required"],
])("%j is refused by name", async (set, message) => {
  const attempt = setUp(TEXT, set);
  await expect(attempt).rejects.toThrow(InputError);
  await expect(attempt).rejects.toThrow(message);
});

test("an override changes one key: not its alias, and not the caller's object", async () => {
  const flow = { surface: 1 };
  const spec = {
    domain: { box: [0, 0, 4, 2] },
    nodes: { spacing: 1 },
    bed: 0,
    initial: flow,
    exact: flow,
    time: { end: 1 },
  };
  const { resolved } = await parseCase(spec, { set: { "initial.surface": 2, "domain.box.2": 8 } });
  expect([resolved.initial.surface, resolved.exact.surface, flow.surface]).toEqual([2, 1, 1]);
  expect([resolved.domain.box[2], spec.domain.box[2]]).toEqual([8, 4]);
});

test("the spacing may follow the bed", async () => {
  const { cloud } = await setUp(TEXT, { bed: "-1 - x", "nodes.spacing": "-0.04 * bed" });
  expect(cloud.x.filter((x) => x < 1).length).toBeGreaterThan(5 * cloud.x.filter((x) => x > 3).length);
});

test.each(builtinCases.filter(({ needsData }) => !needsData))(
  "$name resolves to a case that resolves to itself",
  async ({ text }) => {
    const { resolved } = await parseCase(text);
    expect((await parseCase(JSON.stringify(resolved))).resolved).toEqual(resolved);
  },
);
