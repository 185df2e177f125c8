/** The side panel's settings. */
import { COLOURINGS } from "../data/colourings.js";
import { isOnSameTerrain } from "../data/measures.js";
import type { Run } from "../data/run.js";
import { Framing } from "../picture/framing.js";
import { brief, type Subject } from "../picture/picture.js";
import { LAYERS, type Layer, type ViewState } from "../state.js";
import { byId, element, fill } from "./dom.js";

export type Change = (changes: Partial<ViewState>) => void;

const field = (id: string): HTMLInputElement => byId(id);

export class Controls {
  private readonly colour = byId<HTMLSelectElement>("colour");
  private readonly boxes: HTMLInputElement[];
  private readonly isPlane: boolean;

  constructor(
    private readonly runs: readonly Run[],
    state: Readonly<ViewState>,
    change: Change,
  ) {
    this.isPlane = runs[0].terrain.mesh.dimension === 2;
    const colourings = Object.entries(COLOURINGS).filter(([, { isIn }]) => runs.some(isIn));
    this.colour.replaceChildren(...colourings.map(([value, { label }]) => element("option", { value }, label)));
    this.colour.onchange = () => change({ colour: this.colour.value, range: undefined });

    const ends = [field("low"), field("high")];
    for (const end of ends) {
      end.onchange = () => {
        const range = ends.map(({ value, dataset }) => Number(value || dataset.usual));
        change({ range: ends.some(({ value }) => value) && range[0] < range[1] ? range : undefined });
      };
    }
    for (const key of ["heights", "waves"] as const)
      field(key).onchange = () =>
        change({ [key]: field(key).valueAsNumber > 0 ? field(key).valueAsNumber : undefined });

    const hasParticles = runs.some(({ start }) => start.onShoreline);
    const applies = (layer: Layer): boolean =>
      layer === "boundary" ? this.isPlane && hasParticles : layer !== "mesh" || this.isPlane;
    this.boxes = (Object.keys(LAYERS) as Layer[]).filter(applies).map((layer) => {
      const others = (): Layer[] => state.layers.filter((other) => other !== layer);
      const box = element("input", { type: "checkbox", value: layer });
      box.onchange = () => change({ layers: box.checked ? [...others(), layer] : others() });
      return box;
    });
    byId("layers").replaceChildren(...this.boxes.map((box) => element("label", {}, box, LAYERS[box.value as Layer])));

    field("overlay").onchange = () => change({ overlay: field("overlay").checked });
    byId("reset").onclick = () => change({ camera: undefined });
    byId("overlay-row").hidden = runs.length === 1 || !runs.every((run) => isOnSameTerrain(run, runs[0]));
    byId("stretch-row").hidden = !this.isPlane;
  }

  show({ state, colouring, range }: Subject): void {
    this.colour.value = Object.keys(COLOURINGS).find((key) => COLOURINGS[key] === colouring) ?? "";
    [field("low"), field("high")].forEach((end, k) => {
      fill(end, state.range?.[k]);
      end.placeholder = brief(range[k]);
      end.dataset.usual = `${range[k]}`;
    });
    for (const box of this.boxes) box.checked = state.layers.includes(box.value as Layer);
    field("overlay").checked = state.overlay;
    if (!this.isPlane) return;
    const framing = new Framing(this.runs[0], this.runs, state);
    for (const key of ["heights", "waves"] as const) {
      fill(field(key), state[key]);
      field(key).placeholder = brief(framing[key]);
    }
  }
}
