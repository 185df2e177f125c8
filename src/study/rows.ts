import type { Case } from "../problem/problem.js";
import type { Settings } from "./plan.js";
import type { Outcome } from "./pool.js";
import type { Trace } from "./score.js";

export interface StudyRow {
  /** Of its folder in the study's. */
  readonly name: string;
  readonly label: string;
  readonly method: string;
  /** Its `spacing`, or the keys that a sweep varies. */
  readonly settings: Settings;
  readonly status: Outcome["status"];
  /** Why it is not done, or else what should be known of it. */
  readonly note?: string;
  readonly folder?: string;
  /** By the names of the columns of table.csv. One that does not apply is absent. */
  readonly values: Readonly<Record<string, number>>;
}

export interface Study {
  readonly kind: "compare" | "converge" | "sweep";
  readonly case: string;
  readonly version: string;
  /** What the errors are measured against, in words. */
  readonly reference: string;
  readonly warnings: readonly string[];
  readonly rows: readonly StudyRow[];
}

/** All that a report is made from. */
export interface Findings {
  readonly study: Study;
  readonly base: Case;
  /** By the rows' names. */
  readonly traces: ReadonlyMap<string, Trace>;
  readonly truth?: Trace & { readonly label: string };
}

const ORDERS = { shorelineOrder: "shorelineMean", depthOrder: "depthError", dischargeOrder: "dischargeL1" };

/** Each row's observed orders are taken against the last coarser one of its method that finished. */
export function withOrders(rows: readonly StudyRow[]): StudyRow[] {
  return rows.map((row, k) => {
    const coarser = rows.slice(0, k).findLast(({ method, status }) => method === row.method && status === "done");
    const ratio = Number(coarser?.settings.spacing) / Number(row.settings.spacing);
    const orders = Object.entries(ORDERS)
      .map(
        ([order, error]) =>
          [order, Math.log(Number(coarser?.values[error]) / row.values[error]) / Math.log(ratio)] as const,
      )
      .filter(([, order]) => Number.isFinite(order));
    return { ...row, values: { ...row.values, ...Object.fromEntries(orders) } };
  });
}
