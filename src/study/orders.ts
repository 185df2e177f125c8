/** Observed orders of convergence: log(e_coarse / e_fine) / log(s_coarse / s_fine), for errors e at spacings s. */
import type { StudyRow } from "../report/findings.js";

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
