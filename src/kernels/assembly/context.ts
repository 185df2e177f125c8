// Kernels keep no static data, because each thread's instance would reset it. All that they need is in a context.

export function numberOf(context: usize, word: i32): f64 {
  return load<f64>(context + word * 8);
}

export function addressOf(context: usize, word: i32): usize {
  return load<u32>(context + word * 8);
}

export function indexAt(array: usize, index: usize): usize {
  return load<u32>(array + index * 4);
}
