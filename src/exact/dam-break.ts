/**
 * A dam break on a flat bed at elevation 0: Stoker (1957) over a wet bed, Ritter (1892) over a dry one. With c = √(g
 * h_left) and ξ = (x − at) / t, the rarefaction has h = (2c − ξ)² / (9g) and u = 2 (c + ξ) / 3. The middle depth h is
 * where its velocity equals that behind the bore:
 *
 *   2 (c − √(g h)) = (h − h_right) √(g (h + h_right) / (2 h h_right))
 */

export interface Dam {
  /** Where the dam stood. */
  readonly at: number;
  /** The still depths at lower and at higher x. */
  readonly left: number;
  readonly right: number;
}

export type Profile = (x: number, t: number) => { readonly depth: number; readonly u: number };

export function damBreak(g: number, { at, left, right }: Dam): Profile {
  if (left < right) {
    const mirror = damBreak(g, { at: -at, left: right, right: left });
    return (x, t) => {
      const { depth, u } = mirror(-x, t);
      return { depth, u: -u };
    };
  }
  const c = Math.sqrt(g * left);
  const afterFan = (h: number): number => 2 * (c - Math.sqrt(g * h));
  const afterBore = (h: number): number => (h - right) * Math.sqrt((g * (h + right)) / (2 * h * right));
  let [middle, high] = [right, left];
  for (let k = 0; right > 0 && k < 100; k++) {
    const trial = (middle + high) / 2;
    if (afterFan(trial) > afterBore(trial)) middle = trial;
    else high = trial;
  }
  const speed = afterFan(middle);
  const front = right > 0 ? Math.sqrt((g * middle * (middle + right)) / (2 * right)) : 2 * c;

  return (x, t) => {
    if (x - at < -c * t) return { depth: left, u: 0 };
    if (x - at >= front * t) return { depth: right, u: 0 };
    const ratio = (x - at) / t;
    if (ratio >= speed - Math.sqrt(g * middle)) return { depth: middle, u: speed };
    return { depth: (2 * c - ratio) ** 2 / (9 * g), u: (2 * (c + ratio)) / 3 };
  };
}
