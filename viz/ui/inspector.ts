/** The picked node's values, stencil and weights. */
import type { Mesh, NodeStencil } from "strandline";
import { measuresOf, spacingsOf } from "../data/measures.js";
import type { Shown } from "../data/run.js";
import type { Gathered } from "../data/subject.js";
import { legendOf } from "../picture/captions.js";
import { brief, COLOURS } from "../picture/picture.js";
import { byId, element } from "./dom.js";

export function showInspector(subject: Gathered, close: () => void): void {
  const shown = subject.shown.find(({ picked }) => picked);
  const node = shown?.picked?.node;
  byId("inspector").hidden = node === undefined;
  if (!shown || node === undefined) return;
  const { stencil } = subject;
  const values = Object.entries({ ...valuesAt(shown, node), [legendOf(subject)]: brief(shown.values[node], 5) });
  const title = `Node ${node}${subject.shown.length > 1 ? ` of ${shown.run.name}` : ""}`;
  byId("inspector-title").textContent = title;
  byId("inspector-close").onclick = close;
  byId("inspector-body").replaceChildren(
    element("table", { id: "values" }, ...values.map(([name, value]) => row("td", [name, value]))),
    element("p", {}, stencil?.meaning ?? "This method has no stencil to show."),
    ...(stencil && stencil.nodes.length > 0 ? [sketch(shown.water.mesh, node, stencil), weightsOf(stencil)] : []),
  );
}

const row = (cell: "td" | "th", texts: readonly string[]): HTMLElement =>
  element("tr", {}, ...texts.map((text) => element(cell, {}, text)));

function valuesAt({ run, water: { mesh, bed, depth, surface, u, v } }: Shown, node: number): Record<string, string> {
  const { x } = measuresOf(run);
  const decimals = Math.max(0, 5 - Math.floor(Math.log10(x[1] - x[0])));
  const place = (value: number): string => brief(Number(value.toFixed(decimals)), 14);
  const isPlane = mesh.dimension === 2;
  return {
    "x, m": place(mesh.x[node]),
    ...(isPlane && { "y, m": place(mesh.y[node]) }),
    "bed, m": brief(bed[node], 5),
    "depth, m": brief(depth[node], 5),
    "surface, m": brief(surface[node], 5),
    "u, m/s": brief(u[node], 5),
    ...(isPlane && { "v, m/s": brief(v[node], 5) }),
    "spacing, m": brief(spacingsOf(mesh)[node], 5),
  };
}

function weightsOf({ nodes, weights }: NodeStencil): HTMLElement {
  const largest = Math.max(...weights.flat().map(Math.abs));
  const written = (weight: number): string => brief(Math.abs(weight) < 1e-10 * largest ? 0 : weight, 5);
  return element(
    "table",
    { id: "weights" },
    row("th", ["node", ...["x", "y"].slice(0, weights.length)]),
    ...nodes.map((node, k) => row("td", [`${node}`, ...weights.map((along) => written(along[k]))])),
  );
}

/** The stencil from above, once for each direction: a disc's area is its weight, red if positive and blue if negative. */
function sketch({ x, y, dimension }: Mesh, centre: number, { nodes, weights }: NodeStencil): HTMLElement {
  const [side, high] = [220, dimension === 2 ? 220 : 70];
  const canvas = element("canvas", {
    width: side * weights.length,
    height: high,
    role: "img",
    ariaLabel: "The stencil",
  });
  canvas.style.width = `${50 * weights.length}%`;
  const context = canvas.getContext("2d") as CanvasRenderingContext2D;
  const extent = Math.max(...nodes.map((node) => Math.hypot(x[node] - x[centre], y[node] - y[centre])));
  const largest = Math.max(...weights.flat().map(Math.abs));
  weights.forEach((along, axis) => {
    const disc = (node: number, radius: number, colour: string): void => {
      const [across, up] = [x[node] - x[centre], y[node] - y[centre]].map((offset) => (0.32 * side * offset) / extent);
      context.beginPath();
      context.arc((axis + 0.5) * side + across, high / 2 - up, radius, 0, 2 * Math.PI);
      Object.assign(context, { fillStyle: colour }).fill();
    };
    nodes.forEach((node, k) => {
      disc(node, 3, COLOURS.faint);
      disc(node, 20 * Math.sqrt(Math.abs(along[k]) / largest), along[k] > 0 ? "#b5362fd0" : "#1c5aa8d0");
    });
    disc(centre, 4, COLOURS.text);
    Object.assign(context, { font: "20px system-ui" }).fillText("xy"[axis], axis * side + 4, 18);
  });
  return canvas;
}
