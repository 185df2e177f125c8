/** A given discharge: how it spreads along the boundary, and the state that carries it in. */
import type { Forcing } from "../problem.js";
import type { BoundaryCondition } from "./condition.js";
import { type Column, solveRiemann } from "./riemann.js";

interface Section {
  readonly bed: number;
  readonly length: number;
}

/** Enough halvings to take a level to round-off. */
const BISECTIONS = 52;

export function dischargeCondition(rate: Forcing): BoundaryCondition {
  return {
    stiffness: 2,
    states(g, time, faces, inside) {
      const depths = inside.map(({ h }) => h);
      return spreadDischarge(g, rate(0, 0, time), faces, depths).map((inward, k) => {
        const { h, u } = carryDischarge(g, inward, inside[k]);
        return { h, u, along: u > 0 ? inside[k].along : 0 };
      });
    },
  };
}

/**
 * Each face's part of `rate`, per unit length: as depth^(3/2) under one level across the section. The level is the
 * water's mean, or, over a bed too dry to carry the rate, that of critical flow.
 */
function spreadDischarge(g: number, rate: number, faces: readonly Section[], depths: readonly number[]): number[] {
  const weightOf = (face: Section, level: number): number => {
    const depth = Math.max(0, level - face.bed);
    return depth * Math.sqrt(depth);
  };
  const total = (level: number): number => faces.reduce((sum, face) => sum + face.length * weightOf(face, level), 0);

  let [wetArea, moment] = [0, 0];
  faces.forEach((face, k) => {
    wetArea += face.length * depths[k];
    moment += face.length * depths[k] * (face.bed + depths[k]);
  });
  const lowest = faces.reduce((a, b) => (b.bed < a.bed ? b : a));
  let level = wetArea > 0 ? moment / wetArea : lowest.bed;
  const critical = rate / Math.sqrt(g);
  if (total(level) < critical) {
    let high = lowest.bed + (critical / lowest.length) ** (2 / 3);
    for (let k = 0; k < BISECTIONS; k++) {
      const middle = (level + high) / 2;
      if (total(middle) < critical) level = middle;
      else high = middle;
    }
    level = high;
  }
  const whole = total(level);
  return faces.map((face) => (whole > 0 ? (rate * weightOf(face, level)) / whole : 0));
}

/**
 * The state with discharge `inward` that keeps the outgoing invariant u + 2c of `inside`, where u points outwards.
 * Inflow is at most critical; an outflow that the water cannot supply falls freely over the edge instead.
 */
export function carryDischarge(g: number, inward: number, inside: Column): Column {
  const invariant = inside.u + 2 * Math.sqrt(g * inside.h);
  const criticalSpeed = Math.cbrt(g * Math.abs(inward));
  if (inward < 0 && invariant <= 3 * criticalSpeed) return solveRiemann(g, inside, { h: 0, u: 0 });
  let c = criticalSpeed;
  if (invariant > criticalSpeed) {
    // The largest root of 2c³ − invariant c² − g inward, which Newton's method approaches from above.
    c = invariant;
    for (let change = c; change > 1e-12 * c; c -= change) {
      change = (c * c * (2 * c - invariant) - g * inward) / (2 * c * (3 * c - invariant));
    }
  }
  const h = (c * c) / g;
  return { h, u: h > 0 ? -inward / h : 0 };
}
