/** For a cloud that is one rank's part of a larger one: its own nodes, and a halo of copies of others' around them. */
export interface Share {
  /** Each node's number in the whole cloud. */
  readonly numbers: Uint32Array;
  readonly own: readonly [from: number, to: number];
  /** Gives each node of the halo the `width` numbers that its owner has for it. */
  complete(
    width: number,
    read: (node: number, into: Float64Array, at: number) => void,
    write: (node: number, from: Float64Array, at: number) => void,
  ): void;
  /** The sum of each rank's number. */
  total(own: number): number;
}

export function isOwn(share: Share | undefined, node: number): boolean {
  return !share || (node >= share.own[0] && node < share.own[1]);
}

/** Fails on all ranks if it fails on one, which would otherwise leave them waiting for it. */
export function onEveryRank<Value>(share: Share | undefined, action: () => Value): Value {
  let value: Value;
  try {
    value = action();
  } catch (error) {
    share?.total(1);
    throw error;
  }
  if (share?.total(0)) throw new Error(ANOTHER_RANK);
  return value;
}

export const ANOTHER_RANK = "another rank has failed";
