/** TIFF's LZW, with codes of 9 to 12 bits that widen one entry early. */

const [CLEAR, END, FIRST_ENTRY, ENTRIES] = [256, 257, 258, 4096];

/** Gives at most `size` bytes. Each entry of the table is a stretch of what has been written. */
export function decodeLzw(input: Uint8Array, size: number): Uint8Array {
  const output = new Uint8Array(size);
  const starts = new Uint32Array(ENTRIES);
  const lengths = new Uint32Array(ENTRIES);
  let written = 0;
  let next = FIRST_ENTRY;
  for (let bit = 0; written < size; ) {
    const width = Math.min(12, 32 - Math.clz32(next));
    const at = Math.floor(bit / 8);
    if (bit + width > 8 * input.length) break;
    const code =
      (((input[at] << 16) | (input[at + 1] << 8) | input[at + 2]) >> (24 - width - (bit % 8))) & ((1 << width) - 1);
    bit += width;
    if (code === END) break;
    if (code === CLEAR) {
      next = FIRST_ENTRY;
      continue;
    }
    if (code >= next) throw new Error("an LZW code is not in its table");
    const length = code < CLEAR ? 1 : lengths[code];
    if (code < CLEAR) output[written] = code;
    // An entry may end with the first byte that it writes, so it is copied a byte at a time.
    else for (let k = 0; k < length; k++) output[written + k] = output[starts[code] + k];
    if (next < ENTRIES) {
      starts[next] = written;
      lengths[next++] = length + 1;
    }
    written += length;
  }
  return output.subarray(0, written);
}
