/**
 * The Runge–Kutta schemes, in the form of Shu and Osher (1988). With L the right-hand side, stage k gives
 *
 *   U_k = α U_0 + (1 − α) (B + β Δt L(U_k−1)),    where the base B is U_k−1, or U_0.
 *
 * A scheme that is no chain of such steps, as the classical RK4 is not, ends with Σ b_j L(U_j−1) in place of L.
 */

interface StageCoefficients {
  /** α; 0 unless given. */
  readonly startWeight?: number;
  /** β; 1 unless given. */
  readonly length?: number;
  readonly fromStart?: boolean;
  /** b. */
  readonly sumWeight?: number;
}

export interface Stage extends Required<StageCoefficients> {
  readonly isLast: boolean;
  /** As fractions of the step: the times of U_k−1, of B and of U_k. */
  readonly inputTime: number;
  readonly baseTime: number;
  readonly endTime: number;
  /** The weight with which its Euler step enters the result, and so the budget of volume. */
  readonly resultWeight: number;
}

export interface Integrator {
  readonly stages: readonly Stage[];
  /** How far into a stage the states on the faces are predicted: a half for Hancock's scheme. */
  readonly predictor: number;
  /** Its stable step over that of one Euler step. */
  readonly stepRatio: number;
}

function integrator(rows: readonly StageCoefficients[], { predictor = 0, stepRatio = 1 } = {}): Integrator {
  let time = 0;
  const stages = rows.map(({ startWeight = 0, length = 1, fromStart = false, sumWeight = 0 }, k): Stage => {
    const [inputTime, baseTime, isLast] = [time, fromStart ? 0 : time, k === rows.length - 1];
    time = isLast ? 1 : (1 - startWeight) * (baseTime + length);
    const resultWeight = rows
      .slice(k + 1)
      .reduce((weight, later) => (later.fromStart ? 0 : weight * (1 - (later.startWeight ?? 0))), 1 - startWeight);
    return { startWeight, length, fromStart, sumWeight, isLast, inputTime, baseTime, endTime: time, resultWeight };
  });
  return { stages, predictor, stepRatio };
}

const chain = (...startWeights: number[]): StageCoefficients[] => startWeights.map((startWeight) => ({ startWeight }));
const fromStart = (...lengths: number[]): StageCoefficients[] =>
  lengths.map((length, k) => ({ length, fromStart: k > 0 }));

export const INTEGRATORS = {
  /** MUSCL–Hancock (van Leer, 1984): second order with one evaluation of the fluxes. */
  hancock: integrator(chain(0), { predictor: 1 / 2 }),
  euler: integrator(chain(0)),
  /** Strong-stability-preserving: Shu and Osher (1988), and Kraaijevanger's (1991) four stages of third order. */
  "ssp-rk2": integrator(chain(0, 1 / 2)),
  "ssp-rk3": integrator(chain(0, 3 / 4, 1 / 3)),
  "ssp-rk43": integrator(
    chain(0, 0, 2 / 3, 0).map((row) => ({ ...row, length: 1 / 2 })),
    { stepRatio: 2 },
  ),
  rk4: integrator(fromStart(1 / 2, 1 / 2, 1, 1).map((row, k) => ({ ...row, sumWeight: [1, 2, 2, 1][k] / 6 }))),
  midpoint: integrator(fromStart(1 / 2, 1)),
  /** Jameson's low-storage schemes, as Ortega and others (2011) use them. */
  "jameson-3": integrator(fromStart(3 / 5, 3 / 5, 1)),
  "jameson-4": integrator(fromStart(1 / 4, 1 / 3, 1 / 2, 1)),
} satisfies Record<string, Integrator>;
