/** A file as a function of place in the plane. */
import type { FileReference } from "../../case/loader.js";
import type { Field } from "../../problem/problem.js";
import type { Input } from "../input.js";
import { readLayers } from "./formats.js";
import type { Layer } from "./layer.js";
import { couldBeDegrees } from "./placement.js";

const NOT_METRES = /^(us.?(survey)?.?)?(ft|feet|foot)|^(cm|km|mm|fathoms?)$/i;

async function readLayer(input: Input, reference: FileReference): Promise<Layer> {
  const [layer] = (await readLayers(input, reference, false)).layers;
  const { isDepth, unit = "", system } = layer.terrain;
  if (isDepth && reference.positive === undefined)
    reference.warn?.(
      `${input.file} says that it holds depths, but they are read as heights; set positive to down or up`,
    );
  if (NOT_METRES.test(unit)) reference.warn?.(`${input.file} has its values in ${unit}, but they are read as metres`);
  if (system?.isGeographic && !reference.crs && reference.region && couldBeDegrees(reference.region))
    reference.warn?.(
      `${input.file} is in degrees, but the case has no crs and takes them for metres; set crs: EPSG:4326`,
    );
  return layer;
}

export async function readField(input: Input, reference: FileReference): Promise<Field> {
  const layer = await readLayer(input, reference);
  layer.requireNoHoles();
  const { at } = layer;
  return (x, y) => {
    const value = at(x, y);
    if (Number.isNaN(value)) throw layer.failureAt(x, y);
    return value;
  };
}

export async function readPatch(input: Input, reference: FileReference): Promise<Field> {
  const layer = await readLayer(input, reference);
  layer.warnIfAside();
  return layer.at;
}
