/** The case, a file or an argument is wrong. The message names the file, key or line. */
export class InputError extends Error {
  override name = "InputError";
}

/** A run could not go on. The message names the time, the place and the likely cause. */
export class RunError extends Error {
  override name = "RunError";
}

/** An InputError with `context` (a key or a file) before its message. Other errors pass unchanged. */
export function inContext(context: string, error: unknown): unknown {
  return error instanceof InputError ? new InputError(`${context}: ${error.message}`, { cause: error }) : error;
}

export function within<T>(context: string, action: () => T): T {
  try {
    return action();
  } catch (error) {
    throw inContext(context, error);
  }
}

/** A number for a message. Nine digits keep centimetres in UTM coordinates and hide round-off. */
export function show(value: number, digits = 9): string {
  return String(Number(value.toPrecision(digits)));
}

export function showPlace(x: number, y: number, dimension = 2): string {
  return dimension === 1 ? `x = ${show(x)}` : `(${show(x)}, ${show(y)})`;
}

/** Plain JavaScript has no types to catch a misspelt option, and one that is passed over gives a wrong result. */
export function requireKnownKeys(options: object, known: readonly string[]): void {
  const unknown = Object.keys(options).find((key) => !known.includes(key));
  if (unknown !== undefined)
    throw new InputError(`there is no option "${unknown}" here; choose from ${known.join(", ")}`);
}
