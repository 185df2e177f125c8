/** The names that headers give to coordinates, time and elevation. */

export const LONGITUDE = ["lon", "long", "lng", "longitude"];
export const LATITUDE = ["lat", "latitude"];
export const X = ["x", "easting", "east", ...LONGITUDE];
export const Y = ["y", "northing", "north", ...LATITUDE];
export const TIME = ["t", "time"];
export const HEIGHT = ["z", "elevation", "elev", "height", "altitude", "bed", "topo", "bathymetry", "dz", "depth"];

/** A name without the unit or the prefix that a GIS gives it. */
export const bare = (name: string): string => name.toLowerCase().replace(/^point_|[_ /](m|s|deg|degrees|dd)$|\.$/g, "");

export const isAmong = (name: string, names: readonly string[]): boolean => names.includes(bare(name));

export const isAxisName = (name: string): boolean => isAmong(name, [...X, ...Y, ...TIME]);
