/** For a cloud that is one rank's part of a larger one: its own nodes, and a halo of copies of others' around them. */
export interface Subdomain {
  /** Each node's number in the whole cloud. */
  readonly numbers: Uint32Array;
  readonly own: readonly [from: number, to: number];
  /** Gives each node of the halo the `width` numbers that its owner has for it. */
  exchange(
    width: number,
    read: (node: number, into: Float64Array, at: number) => void,
    write: (node: number, from: Float64Array, at: number) => void,
  ): void;
  /** The sum of each rank's number. */
  total(own: number): number;
}

export function isOwn(subdomain: Subdomain | undefined, node: number): boolean {
  return !subdomain || (node >= subdomain.own[0] && node < subdomain.own[1]);
}

/** The node that has a number in the whole cloud, or −1 if this rank does not hold it. */
export function localNode({ numbers }: Subdomain, number: number): number {
  return numbers.indexOf(number);
}

/** Fails on all ranks if it fails on one, which would otherwise leave them waiting for it. */
export function onEveryRank<Value>(subdomain: Subdomain | undefined, action: () => Value): Value {
  let value: Value;
  try {
    value = action();
  } catch (error) {
    subdomain?.total(1);
    throw error;
  }
  if (subdomain?.total(0)) throw new Error(ANOTHER_RANK);
  return value;
}

export const ANOTHER_RANK = "another rank has failed";
