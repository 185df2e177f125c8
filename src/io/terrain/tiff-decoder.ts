/** The TIFF library's decoders, kept from the cases that they get wrong. */
import type { GeoTIFFImage, Pool } from "geotiff";
import { InputError } from "../../errors.js";
import { decodeLzw } from "./lzw.js";

const [DIFFERENCES, FLOATING_DIFFERENCES] = [2, 3];
const FLOATING = 3;
const [LZW, LERC, ZSTD] = [5, 34887, 50000];

/** What stands in for the library's pool of decoders. */
export async function decodersFor(image: GeoTIFFImage, file: string): Promise<Pool> {
  const refuse = (what: string): never => {
    throw new InputError(`${file} has ${what}, which is not read; gdal_translate -co COMPRESS=DEFLATE rewrites it`);
  };
  const { fileDirectory, littleEndian } = image;
  const compression = fileDirectory.getValue("Compression") ?? 1;
  const predictor = await fileDirectory.loadValue("Predictor");
  // The library drops LERC's mask, and holes would come out as 0.
  if (compression === LERC && image.getSampleFormat() === FLOATING) refuse("floating-point LERC");
  if (predictor === FLOATING_DIFFERENCES && !littleEndian) refuse("a big-endian floating-point predictor");

  const { BaseDecoder, getDecoder } = await import("geotiff");
  const { decompress } = await import("fzstd");
  const size = image.getSampleByteSize(0);
  const pixel = image.planarConfiguration === 1 ? image.getBytesPerPixel() : size;
  // On a damaged block, the library's ZSTD never returns and its LZW runs out of memory.
  const unpackers: Partial<Record<number, (block: Uint8Array) => Uint8Array>> = {
    [LZW]: (block) => decodeLzw(block, pixel * image.getTileWidth() * image.getTileHeight()),
    [ZSTD]: (block) => decompress(block),
  };
  const unpack = unpackers[compression];
  class Own extends BaseDecoder {
    override decodeBlock(block: ArrayBufferLike): ArrayBufferLike {
      return unpack?.(new Uint8Array(block)).slice().buffer ?? block;
    }
  }
  const sumsItself = predictor === DIFFERENCES && (!littleEndian || size === 8);
  const bindParameters = (_: number, given: Parameters<typeof getDecoder>[1]) => ({
    async decode(block: ArrayBuffer) {
      const parameters = sumsItself ? { ...given, predictor: 1 } : given;
      const decoder = unpack ? new Own(parameters) : await getDecoder(compression, parameters);
      const decoded = await decoder.decode(block);
      if (sumsItself) sumDifferences(new Uint8Array(decoded), size, pixel, pixel * image.getTileWidth(), littleEndian);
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
