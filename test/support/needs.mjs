import { describe, test } from "vitest";

/**
 * A `test` that runs where something is found, and is otherwise left out for the given reason, which
 * `left-out.mjs` reports. Its `suite` is a `describe` that does the same.
 */
export function needs(found, reason) {
  const needing = test.extend(found ? {} : { isMet: [({ skip }) => skip(reason), { auto: true }] });
  const options = found ? {} : { skip: true, meta: { reason } };
  return Object.assign(needing, { suite: (name, body) => describe(name, options, body) });
}

export const withData = needs(process.env.STRANDLINE_DATA, "STRANDLINE_DATA is not set");
