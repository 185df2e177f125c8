/** A sheet of a file, laid under the case's domain. */
import { longitudeNear } from "../../case/crs.js";
import type { FileReference } from "../../case/loader.js";
import type { Point } from "../../cloud/geometry/polygon.js";
import { InputError, show, showPlace } from "../../errors.js";
import type { Field } from "../../problem/problem.js";
import { fillHoles } from "./fill.js";
import { couldBeDegrees, type Placement } from "./placement.js";
import { covers, holesOf, sampleRaster } from "./raster.js";
import { scatterSurface } from "./scatter.js";
import type { Surface, Terrain } from "./terrain.js";
import { readWindow } from "./window.js";
import { arranged, joinedAtSeam } from "./xyz.js";

export async function surfaceOf(
  { sheets }: Terrain,
  frame: number,
  placement: Placement,
  file: string,
  { fill, isCoefficient }: FileReference,
): Promise<Surface> {
  const written = sheets[frame];
  const sheet = "xs" in written ? written : arranged(placement.wraps ? joinedAtSeam(written) : written, file);
  if (!("xs" in sheet)) {
    const surface = scatterSurface(sheet, fill);
    return { ...surface, meridian: placement.wraps ? (surface.extent[0] + surface.extent[2]) / 2 : undefined };
  }
  const { extent, meridian, ...raster } = await readWindow(sheet, placement, sheets.length, file);
  if (fill !== undefined) fillHoles(raster, fill);
  return {
    at: sampleRaster(raster, isCoefficient),
    covers: (x, y) => covers(raster, x, y),
    holes: () => holesOf(raster),
    extent,
    meridian,
    contents: [raster.xs, raster.ys, raster.values],
  };
}

/** All its places are in the case's coordinates. */
export class Layer {
  /** NaN outside the data and in its holes. */
  readonly at: Field;

  constructor(
    readonly surface: Surface,
    private readonly placement: Placement,
    readonly terrain: Pick<Terrain, "system" | "isDepth" | "unit">,
    private readonly file: string,
    private readonly reference: FileReference,
  ) {
    this.at = this.inCase(surface.at);
  }

  private inCase<T>(inFile: (x: number, y: number) => T): (x: number, y: number) => T {
    const { meridian } = this.surface;
    const toFile = this.placement.conversion?.toFile;
    const wrapped = meridian === undefined ? inFile : (x: number, y: number) => inFile(longitudeNear(x, meridian), y);
    if (!toFile) return wrapped;
    return (x, y) => {
      const place = toFile(x, y);
      return wrapped(place[0], place[1]);
    };
  }

  /** Throws if a hole lies where the case needs a value. */
  requireNoHoles(): void {
    const { contains, region, crs } = this.reference;
    if (!contains || !region) return;
    const { conversion, wraps } = this.placement;
    const [west, south, east, north] = region;
    for (const hole of this.surface.holes()) {
      const [across, y] = conversion ? conversion.toCase(hole[0], hole[1]) : hole;
      const x = (crs?.isGeographic ?? wraps) ? longitudeNear(across, (west + east) / 2) : across;
      if (x >= west && x <= east && y >= south && y <= north && contains(x, y)) throw this.holeAt([x, y]);
    }
  }

  /** Why a place has no value. */
  failureAt(x: number, y: number): InputError {
    if (this.inCase(this.surface.covers)(x, y)) return this.holeAt([x, y]);
    const image = this.placement.conversion?.toFile(x, y);
    const there = image ? `, which is ${showPlace(...image)} in its system` : "";
    return new InputError(`${this.file} does not cover ${showPlace(x, y)}${there}: ${this.whereItLies()}`);
  }

  /** For a file that need not cover the domain, but is of no use if it misses it. */
  warnIfAside(): void {
    const { box, wraps } = this.placement;
    if (!box) return;
    const [west, south, east, north] = this.surface.extent;
    const [middle, own] = [(box[0] + box[2]) / 2, (west + east) / 2];
    const apart = Math.abs((wraps ? longitudeNear(middle, own) : middle) - own);
    if (2 * apart <= box[2] - box[0] + east - west && south <= box[3] && north >= box[1] && !this.isSpeck()) return;
    this.reference.warn?.(`${this.file} has next to nothing in the domain: ${this.whereItLies()}`);
  }

  /** Degrees taken for metres can fall inside a domain. */
  private isSpeck(): boolean {
    const { region, crs } = this.reference;
    return !crs && this.terrain.system?.isGeographic === true && region !== undefined && !couldBeDegrees(region);
  }

  private holeAt(place: Point): InputError {
    const advice =
      this.reference.fill === undefined
        ? "set fill beside the file to true, to draw values from those around, or to a number"
        : "there are no values near the domain to fill it from";
    return new InputError(`${this.file} has no data at ${showPlace(...place)}; ${advice}`);
  }

  private whereItLies(): string {
    const [west, south, east, north] = this.surface.extent.map((bound) => show(bound));
    const shape = this.surface.contents ? "its points have" : "it reaches between its points only, which have";
    return `${shape} x from ${west} to ${east} and y from ${south} to ${north}${this.hint()}`;
  }

  private hint(): string {
    const { crs, fileCrs, region } = this.reference;
    const { system } = this.terrain;
    const looksLikeDegrees = system?.isGeographic ?? couldBeDegrees(this.surface.extent);
    if (!crs && looksLikeDegrees)
      return `. ${system ? "As" : "If"} these are longitude and latitude, set crs, and give the domain in that system`;
    if (!crs) return region && couldBeDegrees(region) && system ? ". If the domain is in degrees, set crs" : "";
    if (fileCrs || system || looksLikeDegrees === crs.isGeographic) return "";
    return `. It names no system and is taken to be in ${crs.name}; set crs beside the file${looksLikeDegrees ? ", such as EPSG:4326" : ""}`;
  }
}
