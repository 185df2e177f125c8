/** Chooses a report's figures. */

import { isSameTime } from "../analysis/reference-solution.js";
import type { Curve } from "../problem/measured.js";
import { type Findings, type Study, type StudyRow, seriesNameOf, spacingOf } from "./findings.js";
import { RECORD_STYLE, REFERENCE_STYLE, stylesOf, stylesOfSeries } from "./line-styles.js";
import { seriesOf, shoreFigures, type Traced } from "./shore-figures.js";
import type { Figure, Point, Series } from "./svg.js";

/** More lines than these cannot be told apart, and more gauges would not be looked at. */
const MAX_LINES = 18;
const MAX_GAUGES = 24;

export function figuresOf(findings: Findings): Figure[] {
  const { study, base, traces, reference } = findings;
  const done = study.rows.filter(({ status }) => status === "done");
  const isOneMethod = done.every((row) => seriesNameOf(row) === seriesNameOf(done[0]));
  const isFinest = (row: StudyRow): boolean =>
    done.findLast((other) => seriesNameOf(other) === seriesNameOf(row)) === row;
  const chosen = (study.kind === "converge" && !isOneMethod ? done.filter(isFinest) : done).slice(0, MAX_LINES);
  const traced: Traced[] = [
    ...(reference ? [{ ...REFERENCE_STYLE, label: reference.label, trace: reference }] : []),
    ...stylesOf(chosen).flatMap((style, k) => {
      const trace = traces.get(chosen[k].name);
      return trace ? [{ ...style, trace }] : [];
    }),
  ];
  if (done.length === 0) return [];
  const isDrawn = ({ lines }: Series): boolean => lines.flat().some(([x, y]) => Number.isFinite(x + y));
  return [
    ...errorFigures(study, done),
    ...shoreFigures(traced, base.problem.domain.dimension),
    ...recordFigures(traced, findings),
  ]
    .map((figure) => ({ ...figure, series: figure.series.filter(isDrawn) }))
    .filter(({ series }) => series.length > 0);
}

const ERRORS = [
  ["shoreline", "shorelineMean", "mean shoreline error, m"],
  ["depth", "depthError", "relative depth error"],
] as const;

function errorFigures({ kind }: Study, done: readonly StudyRow[]): Figure[] {
  if (kind === "sweep") return sweepFigures(done);
  const methods = [...new Set(done.map(seriesNameOf))];
  const against = (name: string, label: string, placeOf: (row: StudyRow) => number): Figure[] =>
    ERRORS.map(([what, key, unit]) => ({
      name: `${what}-error-${name}`,
      caption: `The ${what}'s error against the ${name}.`,
      x: { label, isLog: true },
      y: { label: unit, isLog: true },
      series: stylesOfSeries(methods).map((style, k) => ({
        ...style,
        dots: kind === "converge" ? "also" : "only",
        lines: [
          done
            .filter((row) => seriesNameOf(row) === methods[k] && row.values[key] > 0)
            .map((row) => [placeOf(row), row.values[key]]),
        ],
      })),
    }));
  return [
    ...(kind === "converge" ? against("spacing", "spacing, m", spacingOf) : []),
    ...against("cost", "seconds on one thread", ({ values }) => values.seconds),
  ];
}

/** Run-up and the errors against the last key whose values are numbers, with a line for each setting of the other keys. */
function sweepFigures(done: readonly StudyRow[]): Figure[] {
  const key = Object.keys(done[0].settings).findLast((name) =>
    done.every(({ settings }) => typeof settings[name] === "number"),
  );
  if (key === undefined) return [];
  const othersOf = ({ label }: StudyRow): string =>
    label
      .split(", ")
      .filter((part) => !part.startsWith(`${key}=`))
      .join(", ");
  const firsts = done
    .filter((row, k) => done.findIndex((other) => othersOf(other) === othersOf(row)) === k)
    .slice(0, MAX_LINES);
  const pointsOf = (first: StudyRow, value: string): Point[] =>
    done
      .filter((row) => othersOf(row) === othersOf(first))
      .map(({ settings, values }): Point => [settings[key] as number, values[value]])
      .filter(([, y]) => (value === "runup" ? Number.isFinite(y) : y > 0))
      .sort(([a], [b]) => a - b);
  const seriesFor = (value: string): Series[] =>
    stylesOf(firsts).map((style, k) => ({
      ...style,
      label: othersOf(firsts[k]) || firsts[k].method,
      dots: "also",
      lines: [pointsOf(firsts[k], value)],
    }));
  const x = { label: key, isLog: key === "nodes.spacing" };
  return [
    {
      name: "runup-sweep",
      caption: `The run-up against ${key}.`,
      x,
      y: { label: "run-up, m" },
      series: seriesFor("runup"),
    },
    ...ERRORS.map(([what, value, unit]) => ({
      name: `${what}-error-sweep`,
      caption: `The ${what}'s error against ${key}.`,
      x,
      y: { label: unit, isLog: true },
      series: seriesFor(value),
    })),
  ];
}

const pointsOf = (curve: Curve | undefined, [from, to]: readonly number[]): Point[] =>
  curve?.at.map((at, k): Point => [at, curve.surface[k]]).filter(([at]) => at >= from && at <= to) ?? [];

function recordFigures(traced: readonly Traced[], { base: { measured, output, time } }: Findings): Figure[] {
  const y = { label: "surface, m" };
  const named = (curves: Readonly<Record<string, Curve>> = {}, name: string): Point[] =>
    pointsOf(Object.hasOwn(curves, name) ? curves[name] : undefined, [0, Infinity]);
  const gauges = Object.keys(output.gauges)
    .slice(0, MAX_GAUGES)
    .map(
      (name, k): Figure => ({
        name: `gauge-${/^[\w-]{1,40}$/.test(name) ? name : `number-${k + 1}`}`,
        caption: `The surface at gauge ${name}.`,
        x: { label: "time, s" },
        y,
        series: [
          ...seriesOf(traced, ({ gauges }) => [named(gauges, name)]),
          { ...RECORD_STYLE, lines: [named(measured?.gauges, name).filter(([at]) => at <= time.end)] },
        ],
      }),
    );
  const profiles = (measured?.profiles ?? []).map((record, k): Figure => {
    const span = [record.at[0], record.at[record.at.length - 1]];
    return {
      name: `profile-${k + 1}`,
      caption: `The surface at t = ${record.time} s; on dry land, the bed.`,
      x: { label: "x, m" },
      y,
      series: [
        ...seriesOf(traced, (trace) => [
          pointsOf(
            trace.profiles.find((own) => isSameTime(own.time, record.time)),
            span,
          ),
        ]),
        { ...RECORD_STYLE, dots: "only", lines: [pointsOf(record, span)] },
      ],
    };
  });
  return [...gauges, ...profiles];
}
