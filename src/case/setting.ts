import type { Domain, DomainSpec } from "../cloud/geometry/domain.js";
import type { Projection } from "./projection.js";

/** Where a case lies: its domain, and the map projection between its coordinates and the plane. */
export interface Setting {
  /** In the case's coordinates. */
  readonly given: Domain;
  /** In the plane, and the shape that it is made from. */
  readonly domain: Domain;
  readonly shape: DomainSpec;
  readonly projection?: Projection;
}
