/** GeoTIFF and BigTIFF: the first image, in strips or tiles. */
import type { GeoTIFFImage } from "geotiff";
import { InputError } from "../../errors.js";
import type { Bytes } from "../input.js";
import { DEGREES, type System } from "../system.js";
import { numberIn } from "../text.js";
import { evenAxis, type Grid, type Terrain, unpacker } from "./terrain.js";
import { decodersFor } from "./tiff-decoder.js";

const USER_DEFINED = 32767;
const [PROJECTED, GEOGRAPHIC] = [1, 2];
const PIXEL_IS_POINT = 2;
const FEET = [9002, 9003];

/** The library's own types do not resolve under Node's rules. */
interface KeyReader {
  toProj4(keys: object): { proj4: string; conversionParameters: { x: number }; errors: object };
}

export async function openGeoTiff(bytes: Bytes, variable?: string | number): Promise<Terrain> {
  const { file } = bytes;
  const { GeoTIFF } = await import("geotiff");
  // The library reads ahead in headers, so only there may it ask for more than the file has.
  let isInHeader = true;
  const fetch = async (slices: { offset: number; length: number }[]): Promise<ArrayBuffer[]> =>
    slices.map(({ offset, length }) => {
      bytes.require(offset + 1);
      return bytes.read(offset, isInHeader ? Math.min(length, bytes.size - offset) : length).buffer;
    });
  const tiff = await GeoTIFF.fromSource({ fetch } as Parameters<typeof GeoTIFF.fromSource>[0]);
  // Its deferred arrays are taken for little-endian whatever the file is.
  tiff.parser.eager = !tiff.littleEndian;
  const image = await tiff.getImage();
  const band = await bandOf(image, variable, file);
  const notes = (await image.getGDALMetadata(band)) ?? {};
  const mark = numberIn(`${await image.fileDirectory.loadValue("GDAL_NODATA")}`.replace(/[\0\s]/g, ""));
  const pool = await decodersFor(image, file);
  // Tiles that a sparse file leaves out would be 0 where the mark is NaN.
  if (Number.isNaN(mark)) image.getGDALNoData = () => Infinity;
  isInHeader = false;

  const grid: Grid = {
    ...axesOf(image, file),
    async read({ column, row, columns, rows }) {
      const window = [column, row, column + columns, row + rows];
      return (await image.readRasters({ window, samples: [band], pool }))[0];
    },
    unpack: unpacker(mark, Number(notes.SCALE ?? 1), Number(notes.OFFSET ?? 0)),
    isUnmarked: mark === undefined,
    blockRows: image.getTileHeight() || 1,
  };
  const unit = FEET.includes(image.getGeoKeys()?.VerticalUnitsGeoKey) ? "feet" : `${notes.UNITTYPE ?? ""}`;
  return { sheets: [grid], system: await systemOf(image), unit };
}

async function bandOf(image: GeoTIFFImage, variable: string | number | undefined, file: string): Promise<number> {
  const count = image.getSamplesPerPixel();
  if (variable === undefined && count === 1) return 0;
  if (typeof variable === "number" && variable <= count) return variable - 1;
  for (let band = 0; typeof variable === "string" && band < count; band++)
    if ((await image.getGDALMetadata(band))?.DESCRIPTION === variable) return band;
  const problem = variable === undefined ? `has ${count} bands` : `has no band ${variable}`;
  throw new InputError(`${file} ${problem}; set variable to a number from 1 to ${count}`);
}

function axesOf(image: GeoTIFFImage, file: string): Pick<Grid, "xs" | "ys"> {
  const { fileDirectory } = image;
  const matrix = fileDirectory.getValue("ModelTransformation");
  const tie = fileDirectory.getValue("ModelTiepoint");
  const scale = fileDirectory.getValue("ModelPixelScale");
  const placed =
    tie && scale
      ? [tie[3] - tie[0] * scale[0], scale[0], tie[4] + tie[1] * scale[1], -scale[1]]
      : matrix && [matrix[3], matrix[0], matrix[7], matrix[5]];
  if (!placed) throw new InputError(`${file} is a TIFF with no origin and cell size, and so has no place`);
  const [west, dx, north, dy] = placed;
  const [width, height] = [image.getWidth(), image.getHeight()];
  if (matrix && Math.abs((matrix[1] * height) / dx) + Math.abs((matrix[4] * width) / dy) > 1e-6)
    throw new InputError(`${file} is rotated or sheared; gdalwarp turns it north up`);
  const centre = image.getGeoKeys()?.GTRasterTypeGeoKey === PIXEL_IS_POINT ? 0 : 0.5;
  return { xs: evenAxis(file, west + centre * dx, dx, width), ys: evenAxis(file, north + centre * dy, dy, height) };
}

async function systemOf(image: GeoTIFFImage): Promise<System | undefined> {
  const keys = image.getGeoKeys() ?? {};
  const model = keys.GTModelTypeGeoKey;
  const isGeographic = model === GEOGRAPHIC;
  // A system that the keys cannot express is given as WKT in the citation.
  const cited = `${keys.PCSCitationGeoKey ?? keys.GTCitationGeoKey}`.match(/ESRI PE String = (PROJCS.*\])/)?.[1];
  if (cited && !keys.ProjectedCSTypeGeoKey) return { name: cited, isGeographic };
  if (!isGeographic && model !== PROJECTED && !keys.ProjectedCSTypeGeoKey) return undefined;
  const code = isGeographic ? keys.GeographicTypeGeoKey : keys.ProjectedCSTypeGeoKey;
  if (code && code !== USER_DEFINED) return { name: `EPSG:${code}`, isGeographic };
  if (isGeographic) return DEGREES;
  if (!keys.ProjCoordTransGeoKey && !keys.ProjectionGeoKey) return { isGeographic };
  const reader = (await import("geotiff-geokeys-to-proj4")) as unknown as KeyReader;
  const { proj4, conversionParameters: metres, errors } = reader.toProj4(keys);
  // GDAL gives a projection of the user's own together with the geographic system under it.
  const isSound = Object.keys(errors).every((error) => /^(vertical|bothGCSAndPCS)/.test(error));
  const name = `${proj4.replace(/ \+(axis|units|to_meter)=\S+/g, "")} +to_meter=${metres.x}`;
  return { name: isSound ? name : undefined, isGeographic };
}
