/** The coordinate system of a NetCDF variable, from its CF grid mapping. */
import type { System } from "../system.js";
import { type Attributes, numbersOf, textOf } from "./dataset.js";

/** CF's projections and their parameters, as PROJ calls them. */
const PROJECTIONS: Readonly<Record<string, string>> = {
  transverse_mercator: "tmerc",
  lambert_conformal_conic: "lcc",
  albers_conical_equal_area: "aea",
  lambert_azimuthal_equal_area: "laea",
  mercator: "merc",
  polar_stereographic: "stere",
  stereographic: "stere",
};
const PARAMETERS: Readonly<Record<string, string>> = {
  latitude_of_projection_origin: "lat_0",
  longitude_of_projection_origin: "lon_0",
  longitude_of_central_meridian: "lon_0",
  straight_vertical_longitude_from_pole: "lon_0",
  scale_factor_at_central_meridian: "k_0",
  scale_factor_at_projection_origin: "k_0",
  false_easting: "x_0",
  false_northing: "y_0",
  semi_major_axis: "a",
  semi_minor_axis: "b",
  inverse_flattening: "rf",
  earth_radius: "R",
};

const DEFINITIONS = ["crs_wkt", "spatial_ref", "esri_pe_string", "proj4", "proj4_params", "proj4text", "epsg_code"];

export function mappedSystem(mapping: Attributes): System | undefined {
  const kind = textOf(mapping, "grid_mapping_name");
  const name = DEFINITIONS.map((key) => textOf(mapping, key) || numbersOf(mapping, key).join()).find(Boolean);
  const isGeographic = kind === "latitude_longitude" || /^GEOGC|longlat|^(EPSG:)?4326$/i.test(name ?? "");
  if (name || isGeographic) return { name, isGeographic };
  if (!kind) return undefined;
  if (!Object.hasOwn(PROJECTIONS, kind)) return { isGeographic };

  const isConic = kind.includes("conic");
  const terms = [
    `+proj=${PROJECTIONS[kind]}`,
    ...Object.entries(PARAMETERS).flatMap(([key, term]) => numbersOf(mapping, key).map((value) => `+${term}=${value}`)),
    ...numbersOf(mapping, "standard_parallel").map((value, k) => `+lat_${isConic ? k + 1 : "ts"}=${value}`),
  ].filter((term) => term !== "+rf=0");
  if (!terms.some((term) => /^\+[aR]=/.test(term))) terms.push("+ellps=WGS84");
  return { name: terms.join(" "), isGeographic };
}
