import { existsSync, mkdirSync } from "node:fs";
import { join } from "node:path";
import * as Plot from "@observablehq/plot";
import { growthOf, type Spectrum } from "../analysis/spectrum.js";
import { InputError, show } from "../errors.js";
import { Folder } from "../io/folder.js";
import { inFolder } from "../io/folder-lock.js";
import { plotText } from "./svg.js";

const FILES = ["spectrum.svg", "spectrum.csv", "conditions.csv"] as const;

export function requireNoSpectrum(path: string): void {
  const clash = FILES.find((name) => existsSync(join(path, name)));
  if (clash)
    throw new InputError(`${path} already holds ${clash}; choose another --out, or replace it with --overwrite`);
}

export function writeSpectrum(path: string, spectrum: Spectrum, title: string): void {
  const { cloud, bare, damped, gradient, damping } = spectrum;
  const folder = new Folder(path);
  const eigenvalues = [bare, damped].flatMap((list, on) =>
    list.map(({ real, imaginary, growth }) => [on, real, imaginary, growth]),
  );
  const conditions = Array.from(cloud.x, (x, i) => [x, cloud.y[i], gradient.conditions[i], damping.conditions[i]]);
  inFolder(path, () => {
    mkdirSync(path, { recursive: true });
    folder.writeText(FILES[0], drawSpectrum(spectrum, title));
    folder.addRows(FILES[1], ["hyperviscosity", "real", "imaginary", "growth"], eigenvalues);
    folder.addRows(FILES[2], ["x", "y", "derivative", "hyperviscosity"], conditions);
  });
}

/** The boundary of the stability region, along rays from −1, from which it is star-shaped for orders 2 and 3. */
function stabilityBoundary(order: number): [number, number][] {
  return Array.from({ length: 361 }, (_, degrees) => {
    const [c, s] = [Math.cos((degrees * Math.PI) / 180), Math.sin((degrees * Math.PI) / 180)];
    let radius = 0;
    while (growthOf(radius * c - 1, radius * s, order) <= 1) radius += 0.002;
    return [radius * c - 1, radius * s];
  });
}

function drawSpectrum({ bare, damped, order, step, patchNodes }: Spectrum, title: string): string {
  const panels = [
    ["without hyperviscosity", bare],
    ["with hyperviscosity", damped],
  ] as const;
  const points = panels.flatMap(([panel, list]) => list.map((eigenvalue) => ({ panel, ...eigenvalue })));
  const captions = panels.map(([panel, list]) => ({
    panel,
    text: `largest growth a step: ${Math.max(...list.map(({ growth }) => growth)).toFixed(5)}`,
  }));
  const dots = { x: "real", y: "imaginary", fx: "panel", r: 1.8 };
  return plotText({
    width: 760,
    height: 560,
    marginTop: 60,
    marginLeft: 50,
    marginBottom: 45,
    inset: 22,
    style: { background: "white", fontSize: "12px" },
    fx: { domain: panels.map(([panel]) => panel), label: null },
    x: { label: "Re λΔt", grid: true, labelAnchor: "center", labelArrow: false },
    y: { label: "Im λΔt", grid: true, labelAnchor: "center", labelArrow: false },
    marks: [
      Plot.frame({ stroke: "#999" }),
      Plot.line(stabilityBoundary(order), { stroke: "#7a9c86", fill: "#7a9c86", fillOpacity: 0.15 }),
      Plot.dot(points, { ...dots, fill: ({ growth }) => (growth > 1 + 1e-9 ? "#d1342b" : "#1f4e8c") }),
      Plot.text(captions, { fx: "panel", text: "text", frameAnchor: "top", dy: 5 }),
      Plot.text(
        [`${title}: ${patchNodes} nodes, Δt = ${show(step, 3)} s. Shaded: the stable region. Red: growing modes.`],
        {
          fx: () => panels[0][0],
          frameAnchor: "top-left",
          dy: -52,
          fontWeight: "bold",
        },
      ),
    ],
  });
}
