// Second pass: what crosses the face of each pair, two pairs at a time.
//
// It goes over a batch of pairs four times, with their faces in scratch space. One long loop would run out of
// registers, and would keep the processor waiting for each square root.
import { addressOf, indexAt, numberOf } from "../context";
import { BLOCK_NODES, CHUNK_BLOCKS, Flux, Fpm, PAIR_BYTES, SCRATCH_OFFSET, THREAD_BYTES } from "../layout";
import { add, both, dot, firsts, mul, seconds, sub } from "../simd";
import { endOfBlock, isAwake } from "./blocks";
import { Face, flowsAtFaces, levelsAtFaces } from "./faces";
import { twoWaveFluxes } from "./hll";
import { roeFluxes } from "./roe";

const BATCH_BYTES: usize = ((THREAD_BYTES - SCRATCH_OFFSET) / Face.Bytes) * PAIR_BYTES;

export function fluxChunk(context: usize, chunk: usize, faces: usize): void {
  const starts = addressOf(context, Fpm.BlockPairStart);
  const pairs = addressOf(context, Fpm.Pairs);
  for (let block = chunk * CHUNK_BLOCKS; block < (chunk + 1) * CHUNK_BLOCKS; block++) {
    if (!isAwake(context, block)) continue;
    fetchAhead(context, block + CHUNK_BLOCKS);
    const last = pairs + indexAt(starts, block + 1) * PAIR_BYTES;
    for (let begin = pairs + indexAt(starts, block) * PAIR_BYTES; begin < last; begin += BATCH_BYTES) {
      const end = begin + min(BATCH_BYTES, last - begin);
      const lastFace = faces + ((end - begin) / PAIR_BYTES) * Face.Bytes;
      levelsAtFaces(context, begin, end, faces);
      flowsAtFaces(context, begin, end, faces);
      if (<i32>numberOf(context, Fpm.Flux) === Flux.Roe) roeFluxes(faces, lastFace);
      else twoWaveFluxes(context, faces, lastFace);
      fillSlots(context, begin, end, faces);
    }
  }
}

/** Pairs reach ahead in no order that a processor can foresee. Reading a later block in order saves a sixth of the pass. */
function fetchAhead(context: usize, block: usize): void {
  const end = endOfBlock(context, block);
  const begin = min(block * BLOCK_NODES, end);
  const from = indexAt(addressOf(context, Fpm.SlotStart), begin);
  const to = indexAt(addressOf(context, Fpm.SlotStart), end);
  fetchBytes(addressOf(context, Fpm.Half), begin * 96, end * 96);
  fetchBytes(addressOf(context, Fpm.SlotMass), from * 8, to * 8);
  fetchBytes(addressOf(context, Fpm.SlotMomentum), from * 16, to * 16);
}

/** WebAssembly has no prefetch, but an atomic load is never optimised away. */
function fetchBytes(array: usize, from: usize, to: usize): void {
  for (let at = array + from; at < array + to; at += 64) atomic.load<u8>(at);
}

function fillSlots(context: usize, begin: usize, end: usize, faces: usize): void {
  const masses = addressOf(context, Fpm.SlotMass);
  const momenta = addressOf(context, Fpm.SlotMomentum);
  const half = both(0.5);

  for (let pair = begin, face = faces; pair < end; pair += PAIR_BYTES, face += Face.Bytes) {
    const nx = v128.load(pair, 64);
    const ny = v128.load(pair, 80);
    const halfLength = mul(half, v128.load(pair, 96));
    const mass = mul(halfLength, v128.load(face, Face.Mass));
    const along = mul(halfLength, v128.load(face, Face.Along));
    const carried = v128.load(face, Face.Carried);
    const pushL = mul(halfLength, add(v128.load(face, Face.PressureL), carried));
    const pushR = mul(halfLength, sub(v128.load(face, Face.PressureR), carried));
    const xL = sub(mul(pushL, nx), mul(along, ny));
    const yL = dot(pushL, ny, along, nx);
    const xR = dot(pushR, nx, along, ny);
    const yR = sub(mul(pushR, ny), mul(along, nx));
    const left0 = indexAt(pair, 4);
    const left1 = indexAt(pair, 5);
    const right0 = indexAt(pair, 6);
    const right1 = indexAt(pair, 7);
    v128.store64_lane(masses + left0 * 8, mass, 0);
    v128.store64_lane(masses + left1 * 8, mass, 1);
    v128.store64_lane(masses + right0 * 8, f64x2.neg(mass), 0);
    v128.store64_lane(masses + right1 * 8, f64x2.neg(mass), 1);
    v128.store(momenta + left0 * 16, firsts(xL, yL));
    v128.store(momenta + left1 * 16, seconds(xL, yL));
    v128.store(momenta + right0 * 16, firsts(xR, yR));
    v128.store(momenta + right1 * 16, seconds(xR, yR));
  }
}
