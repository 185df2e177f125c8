// What one thread of this machine can do at best, for the kind of code that the kernels are.
import asc from "assemblyscript/asc";

const CHAINS = [0, 1, 2, 3, 4, 5];

/** Independent products and sums in two lanes, as many as the registers hold. WebAssembly has no fused form. */
const ARITHMETIC = `export function turn(times: i32, near1: f64): f64 {
  const c = f64x2.splat(near1);
  ${CHAINS.map((k) => `let p${k} = f64x2.splat(near1 + ${k}), s${k} = p${k};`).join("")}
  for (let k = 0; k < times; k++) {
    ${CHAINS.map((k) => `p${k} = f64x2.mul(p${k}, c); s${k} = f64x2.add(s${k}, c);`).join("")}
  }
  return ${CHAINS.map((k) => `f64x2.extract_lane(f64x2.add(p${k}, s${k}), 0)`).join(" + ")};
}`;

function leastSeconds(action) {
  const times = Array.from({ length: 7 }, () => {
    const began = performance.now();
    action();
    return (performance.now() - began) / 1000;
  });
  return Math.min(...times);
}

/** Bytes read and written a second, in copying far more than any cache holds. */
export function bandwidth() {
  const [from, to] = [1, 2].map((value) => new Float64Array(5e7).fill(value));
  return (2 * from.byteLength) / leastSeconds(() => to.set(from));
}

/** Double-precision operations a second. */
export async function arithmeticRate() {
  const { binary, error } = await asc.compileString(ARITHMETIC, { optimize: true, enable: ["simd"], runtime: "stub" });
  if (error) throw error;
  const { turn } = (await WebAssembly.instantiate(binary)).instance.exports;
  const times = 1e8;
  return (4 * CHAINS.length * times) / leastSeconds(() => turn(times, 1 + 1e-9));
}
