// One step of the finite-point method in a closed domain, written for reading: no SIMD, blocks, half-edges or threads.
// Roe's flux is in its textbook form, a sum over eigenvectors, and the fits are ml-matrix's pseudo-inverses.
import { Matrix, pseudoInverse } from "ml-matrix";

const dot = (a, b) => a[0] * b[0] + a[1] * b[1];
const plus = (a, b, factor = 1) => [a[0] + factor * b[0], a[1] + factor * b[1]];
const times = (a, factor) => [a[0] * factor, a[1] * factor];
const norm = (a) => Math.hypot(...a);

/** Each node with its links: the other node, the way to their midpoint, and the face between them. */
export function describeNodes({ pairs, local, area, boundary }, bed, manning) {
  const nodes = Array.from(area, (_, i) => ({ area: area[i], bed: bed[i], manning, links: [] }));
  for (let k = 0; k < 2 * pairs.count; k++) {
    const [i, j] = [pairs.nodes[k], pairs.nodes[k ^ 1]];
    const face = times(pairs.coefficients.subarray(k & ~1), k % 2 ? -1 : 1);
    const offset = times(plus(local.subarray(2 * j), local.subarray(2 * i), -1), 0.5);
    nodes[i].links.push({ other: j, offset, length: norm(face), normal: times(face, 1 / norm(face)) });
  }
  for (const wall of boundary.nodes) nodes[wall.node].wall = wall;
  const slopes = nodes.map((node) => fitSlope(node.links, ({ other }) => bed[other] - node.bed));
  nodes.forEach((node, i) => {
    const steps = node.links.map(
      ({ other, offset }) => bed[other] - bed[i] - dot(plus(slopes[i], slopes[other]), offset),
    );
    const rise = Math.max(...node.links.map(({ other }) => Math.abs(bed[other] - bed[i])));
    node.bedStep = Math.max(0, Math.max(...steps.map(Math.abs)) - 0.02 * rise);
  });
  return nodes;
}

function fitSlope(links, riseTo) {
  if (links.length === 0) return [0, 0];
  const offsets = new Matrix(links.map(({ offset }) => times(offset, 2)));
  const normal = offsets.transpose().mmul(offsets);
  const [[xx, xy], [, yy]] = normal.to2DArray();
  const isPlane = xx * yy - xy * xy > 1e-3 * (xx + yy) ** 2;
  const inverse = isPlane ? pseudoInverse(normal) : normal.div((xx + yy) ** 2);
  return inverse
    .mmul(offsets.transpose())
    .mmul(Matrix.columnVector(links.map(riseTo)))
    .to1DArray();
}

function alongWall({ wall }, velocity) {
  if (!wall) return velocity;
  const normal = [wall.nx, wall.ny];
  return wall.corner && wall.turn > 0 ? [0, 0] : plus(velocity, normal, -dot(velocity, normal));
}

function withFriction(g, { manning }, depth, velocity, dt) {
  const resistance = (dt * g * manning ** 2) / depth ** (4 / 3);
  return times(velocity, 2 / (1 + Math.sqrt(1 + 4 * resistance * norm(velocity))));
}

function predict(g, dry, nodes, water, i, dt) {
  const node = nodes[i];
  const { h, velocity } = water[i];
  const surfaceOf = (j) => nodes[j].bed + water[j].h;
  const flat = [0, 0];
  if (h <= dry)
    return { h: 0, w: surfaceOf(i), velocity: flat, slopes: [flat, flat, flat, flat], desingularisation: 0 };

  const open = node.links.filter(({ other }) => water[other].h > dry || surfaceOf(other) < surfaceOf(i));
  const rises = [
    ({ other }) => water[other].h - h,
    ({ other }) => surfaceOf(other) - surfaceOf(i),
    ...[0, 1].map(
      (axis) =>
        ({ other }) =>
          water[other].h > dry ? water[other].velocity[axis] - velocity[axis] : 0,
    ),
  ];
  const deepest = Math.max(h, ...node.links.map(({ other }) => water[other].h));
  const slopes = rises.map((rise, field) => {
    const slope = fitSlope(open, rise);
    const [low, high] = [Math.min(0, ...node.links.map(rise)), Math.max(0, ...node.links.map(rise))];
    let fraction = Math.min(1, Math.max(0, 2 - node.bedStep / (0.15 * deepest)));
    if (field >= 2 && open.length < node.links.length) fraction = 0;
    const changes = open.map(({ offset }) => dot(slope, offset));
    const [fall, climb] = [Math.min(0, ...changes), Math.max(0, ...changes)];
    const isHeld = field >= 2 && node.wall && norm(alongWall(node, [1, 0])) + norm(alongWall(node, [0, 1])) === 0;
    const isOneSided = (node.wall || open.length < node.links.length) && !isHeld;
    const leeway = 1e-3 * (climb - fall) + (isOneSided ? 0.05 * Math.abs(climb + fall) : 0);
    for (const change of changes) {
      if (change !== 0) fraction = Math.min(fraction, (change > 0 ? high + leeway : low - leeway) / change);
    }
    return times(slope, fraction);
  });

  const [ofDepth, ofSurface, ofU, ofV] = slopes;
  const sunk = Math.min(h, (dt / 2) * (dot(velocity, ofDepth) + h * (ofU[0] + ofV[1])));
  const slowing = plus([dot(velocity, ofU), dot(velocity, ofV)], ofSurface, g);
  return {
    h: h - sunk,
    w: surfaceOf(i) - sunk,
    velocity: withFriction(g, node, h, alongWall(node, plus(velocity, slowing, -dt / 2)), dt / 2),
    slopes,
    desingularisation: 0.3 * (h + Math.max(0, ...open.map(({ offset }) => dot(ofDepth, offset)))),
  };
}

/** Mass and normal momentum between two columns of water. */
function roeFlux(g, [hL, uL], [hR, uR]) {
  if (hL + hR === 0) return [0, 0];
  const physical = (h, u) => [h * u, h * u * u + (g * h * h) / 2];
  const u = (Math.sqrt(hL) * uL + Math.sqrt(hR) * uR) / (Math.sqrt(hL) + Math.sqrt(hR));
  const c = Math.sqrt((g * (hL + hR)) / 2);
  let flux = times(plus(physical(hL, uL), physical(hR, uR)), 0.5);
  for (const sign of [-1, 1]) {
    const speed = u + sign * c;
    const strength = (hR - hL + (sign * Math.sqrt(hL * hR) * (uR - uL)) / c) / 2;
    const spread = Math.max(speed - (uL + sign * Math.sqrt(g * hL)), uR + sign * Math.sqrt(g * hR) - speed);
    flux = plus(flux, [1, speed], (-Math.max(Math.abs(speed), spread) * strength) / 2);
  }
  return flux;
}

function outflow(g, own, other, { offset, normal, length }) {
  const [left, right] = [
    [own, offset],
    [other, times(offset, -1)],
  ].map(([{ h, w, velocity, slopes }, way]) => {
    const [dh, dw, du, dv] = slopes.map((slope) => dot(slope, way));
    const depth = Math.max(h + dh, Math.min(own.h, other.h) / 2);
    return { depth, w: w + dw, bed: w + dw - depth, velocity: plus(velocity, [du, dv]) };
  });
  // A film that runs downhill meets no step up.
  for (const [upper, lower, fall] of [
    [left, right, own.w - own.h - other.w],
    [right, left, other.w - other.h - own.w],
  ]) {
    const half = Math.max(0, Math.min(fall, lower.bed - upper.bed)) / 2;
    Object.assign(upper, { w: upper.w + half, bed: upper.bed + half });
    Object.assign(lower, { w: lower.w - half, bed: lower.bed - half });
  }
  const higher = Math.max(left.bed, right.bed);
  const interfaceBed = Math.max(
    (left.bed + right.bed) / 2,
    higher - Math.max(0, Math.min(left.w, right.w) - higher) / 2,
  );
  const columns = [left, right].map(({ w, velocity }) => [Math.max(0, w - interfaceBed), dot(velocity, normal)]);
  const [mass, normalFlux] = roeFlux(g, ...columns);
  const tangent = [-normal[1], normal[0]];
  const pressure = (g * ((left.depth + own.h) * (left.w - own.w) - columns[0][0] ** 2)) / 2;
  const momentum = plus(
    times(normal, normalFlux + pressure),
    tangent,
    mass * dot((mass > 0 ? left : right).velocity, tangent),
  );
  return { mass: length * mass, momentum: times(momentum, length) };
}

function speedBound(g, nodes, half, i) {
  const bedOf = (j) => half[j].w - half[j].h;
  const signal = (j) =>
    Math.sqrt(norm(half[j].velocity) ** 2 + 2 * g * Math.max(0, bedOf(j) - bedOf(i))) + Math.sqrt(g * half[j].h);
  const deeper = nodes[i].links.map(({ other }) => other).filter((j) => half[j].h > half[i].h);
  return Math.max(...(deeper.length > 0 ? deeper : [i]).map(signal));
}

/** `events` counts how often each safeguard acted, so that a test can tell that it was tried. */
export function referenceStep(g, dry, nodes, water, dt, events) {
  const half = nodes.map((_, i) => predict(g, dry, nodes, water, i, dt));
  const fluxes = nodes.map(({ links }, i) => links.map((link) => outflow(g, half[i], half[link.other], link)));
  const granted = nodes.map(({ area }, i) => {
    const asked = fluxes[i].reduce((total, { mass }) => total + (dt * Math.max(0, mass)) / area, 0);
    const held = water[i].h > dry ? water[i].h : 0;
    if (held > 0 && asked > held) events.drained++;
    return asked > held ? held / asked : 1;
  });

  return nodes.map((node, i) => {
    let { h } = water[i];
    let discharge = times(water[i].velocity, h);
    node.links.forEach(({ other }, k) => {
      const { mass, momentum } = fluxes[i][k];
      const giver = mass > 0 ? i : other;
      h -= (dt * mass * granted[giver]) / node.area;
      discharge = plus(discharge, plus(momentum, half[giver].velocity, -mass * (1 - granted[giver])), -dt / node.area);
    });
    if (h <= dry) return { h, velocity: [0, 0] };

    const added = Math.max(0, half[i].desingularisation - h);
    if (added > 0) events.weighted++;
    discharge = plus(discharge, plus(water[i].velocity, half[i].slopes[1], -g * dt), added);
    const velocity = withFriction(g, node, h, alongWall(node, times(discharge, 1 / (h + added))), dt);
    const bound = Math.max(Math.sqrt(g * h), norm(water[i].velocity), speedBound(g, nodes, half, i));
    if (norm(velocity) <= bound) return { h, velocity };
    events.bounded++;
    return { h, velocity: times(velocity, bound / norm(velocity)) };
  });
}
