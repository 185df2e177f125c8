/** The TIFF library's decoders, kept from the cases that they get wrong. */
import type { GeoTIFFImage, Pool } from "geotiff";
import { InputError } from "../../errors.js";

const [DIFFERENCES, FLOATING_DIFFERENCES] = [2, 3];
const FLOATING = 3;
const LERC = 34887;

/** What stands in for the library's pool of decoders, if its own will not do. */
export async function decodersFor(image: GeoTIFFImage, file: string): Promise<Pool | undefined> {
  const refuse = (what: string): never => {
    throw new InputError(`${file} has ${what}, which is not read; gdal_translate -co COMPRESS=DEFLATE rewrites it`);
  };
  const { fileDirectory, littleEndian } = image;
  const predictor = await fileDirectory.loadValue("Predictor");
  // The library drops LERC's mask, and holes would come out as 0.
  if (fileDirectory.getValue("Compression") === LERC && image.getSampleFormat() === FLOATING)
    refuse("floating-point LERC");
  if (predictor === FLOATING_DIFFERENCES && !littleEndian) refuse("a big-endian floating-point predictor");
  const size = image.getSampleByteSize(0);
  if (predictor !== DIFFERENCES || (littleEndian && size < 8)) return undefined;

  const { getDecoder } = await import("geotiff");
  const pixel = image.planarConfiguration === 1 ? image.getBytesPerPixel() : size;
  const row = pixel * image.getTileWidth();
  const bindParameters = (...[compression, parameters]: Parameters<typeof getDecoder>) => ({
    async decode(block: ArrayBuffer) {
      const decoded = await (await getDecoder(compression, { ...parameters, predictor: 1 })).decode(block);
      sumDifferences(new Uint8Array(decoded), size, pixel, row, littleEndian);
      return decoded;
    },
  });
  return { bindParameters } as unknown as Pool;
}

/** Adds to each sample that of the pixel before it, byte by byte, which suits any size and byte order. */
function sumDifferences(bytes: Uint8Array, size: number, pixel: number, row: number, littleEndian: boolean): void {
  for (let sample = 0; sample < bytes.length; sample += size) {
    if (sample % row < pixel) continue;
    for (let k = 0, carry = 0; k < size; k++) {
      const at = sample + (littleEndian ? k : size - 1 - k);
      carry = bytes[at] + bytes[at - pixel] + (carry >> 8);
      bytes[at] = carry;
    }
  }
}
