/** The coordinate system that a file declares, and the way between it and the case's. */
import { type Convert, type Crs, converters, openCrs, WGS84 } from "../case/crs.js";
import type { FileReference } from "../case/loader.js";
import { InputError } from "../errors.js";
import type { Input } from "./input.js";

export interface System {
  readonly isGeographic: boolean;
  /** An EPSG code, a PROJ string or WKT. Without one, degrees are the case's own or WGS 84's. */
  readonly name?: string;
}

export const DEGREES: System = { isGeographic: true };

export async function systemBeside(input: Input): Promise<System | undefined> {
  const name = (await input.beside("prj")?.text())?.trim();
  if (!name) return undefined;
  // ArcInfo's older form is a list of keys.
  if (/^projection\s+geographic/i.test(name)) return DEGREES;
  return /^(LOCAL_CS|ENGCRS)/i.test(name) ? undefined : { name, isGeographic: /^GEOGC/i.test(name) };
}

/** The system that a file is in, or undefined if the case has none and takes every file as it stands. */
export async function crsOf(file: string, own: System | undefined, reference: FileReference): Promise<Crs | undefined> {
  const { crs, fileCrs } = reference;
  if (!crs || fileCrs || !own) return crs && (fileCrs ?? crs);
  const refuse = (reason: string): never => {
    throw new InputError(`${file}: its coordinate system cannot be read (${reason}); name it with crs beside the file`);
  };
  if (own.name !== undefined) return openCrs(own.name).catch((error: Error) => refuse(error.message));
  if (!own.isGeographic) refuse("it has no EPSG code");
  return crs.isGeographic ? crs : WGS84;
}

export interface Conversion {
  readonly toFile: Convert;
  readonly toCase: Convert;
}

export async function conversionOf(own: Crs | undefined, { crs }: FileReference): Promise<Conversion | undefined> {
  if (!own || !crs || own.definition === crs.definition) return undefined;
  const { forward, inverse } = await converters(crs.definition, own.definition);
  return { toFile: forward, toCase: inverse };
}
