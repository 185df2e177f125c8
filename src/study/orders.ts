/** Observed orders of convergence: log(e_coarse / e_fine) / log(s_coarse / s_fine), for errors e at spacings s. */
import { type StudyRow, seriesNameOf, spacingOf } from "../report/findings.js";

const ORDERS = { shorelineOrder: "shorelineMean", depthOrder: "depthError", dischargeOrder: "dischargeL1" };

/** Each row's observed orders are taken against the next coarser one of its series that finished. */
export function withOrders(rows: readonly StudyRow[]): StudyRow[] {
  return rows.map((row) => {
    const [coarser] = rows
      .filter(
        (other) =>
          seriesNameOf(other) === seriesNameOf(row) && other.status === "done" && spacingOf(other) > spacingOf(row),
      )
      .sort((a, b) => spacingOf(a) - spacingOf(b));
    if (!coarser) return row;
    const ratio = spacingOf(coarser) / spacingOf(row);
    const orders = Object.entries(ORDERS)
      .map(([order, error]) => [order, Math.log(coarser.values[error] / row.values[error]) / Math.log(ratio)] as const)
      .filter(([, order]) => Number.isFinite(order));
    return { ...row, values: { ...row.values, ...Object.fromEntries(orders) } };
  });
}
