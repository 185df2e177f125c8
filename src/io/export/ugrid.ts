/** A run as one mesh in the UGRID 1.0 and CF conventions, with the names by which MDAL, and so QGIS, knows its parts. */
import type { StoredWater } from "../read-run.js";
import { placesOf, type RunProjection, turnerOf } from "./coordinates.js";
import { type Attributes, bigEndian, headerOf, type Values, type Variable } from "./netcdf.js";
import type { Output } from "./output.js";
import { hasSameNodes } from "./resample.js";
import { PEAKS, type Source } from "./source.js";

const RESAMPLED = "UGRID has one mesh, so frames on other nodes are sampled onto the starting cloud";

/** CF wants a date, and MDAL takes times without one for hours. */
const TIME_UNITS = "seconds since 1970-01-01 00:00:00";

export async function writeUgrid(source: Source, output: Output): Promise<void> {
  const file = output.main("run.nc");
  const { terrain, projection, times, run } = source;
  const { mesh, bed } = terrain;
  const topology = topologyOf(source);
  const onNodes = (name: string, values: Values, attributes: Attributes, along: string[] = []): Variable => ({
    name,
    values,
    dimensions: [...along, "node"],
    attributes: { ...attributes, mesh: "mesh", location: "node", ...topology.placing },
  });
  const turn = turnerOf(projection, mesh);
  const recordOf = (water: StoredWater): Variable[] => {
    const { time, depth, surface, fields, ...flow } = source.onCloud(water);
    const [u, v] = turn(flow.u, flow.v);
    const inTime = (name: string, values: ArrayLike<number>, long_name: string, units?: string): Variable =>
      onNodes(name, new Float32Array(values), { long_name, units }, ["time"]);
    const clock = { standard_name: "time", long_name: "time from the start of the run", units: TIME_UNITS };
    return [
      { name: "time", dimensions: ["time"], values: Float64Array.of(time), attributes: clock },
      inTime("depth", depth, "depth", "m"),
      inTime("surface", surface, "surface", "m"),
      inTime("u", u, "velocity, x-component", "m s-1"),
      inTime("v", v, "velocity, y-component", "m s-1"),
      ...Object.entries(fields).map(([name, values]) => inTime(name, values, name)),
    ];
  };

  const peaks = await source.peaks();
  const fixed = [
    ...topology.variables,
    onNodes("bed", bed, { standard_name: "altitude", long_name: "bed", units: "m" }),
    ...PEAKS.map(({ name, title, units }) =>
      onNodes(name, peaks[name], { long_name: title, units, _FillValue: Float64Array.of(Number.NaN) }),
    ),
  ];
  const attributes = {
    Conventions: "CF-1.8 UGRID-1.0",
    source: `strandline ${run.summary.version}, method ${run.summary.method}`,
    comment: `u and v lie along the axes of the mesh's node_coordinates. ${RESAMPLED}.`,
    status: run.summary.status,
    wet_depth: Float64Array.of(run.wetDepth),
  };
  const dimensions = { time: times.length, ...topology.dimensions };
  const recorded = recordOf(await source.frame(0));
  await file.append(headerOf({ attributes, dimensions, unlimited: "time", fixed, recorded }));
  for (const { values } of fixed) await file.append(bigEndian(values));
  for (const index of times.keys()) {
    const water = await source.frame(index);
    if (!hasSameNodes(water.mesh, mesh)) source.notes.add(`${RESAMPLED}; vtu and csv keep their own`);
    await file.append(Buffer.concat(recordOf(water).map(({ values }) => bigEndian(values))));
  }
}

interface Topology {
  readonly dimensions: Readonly<Record<string, number>>;
  readonly variables: readonly Variable[];
  /** What each variable on the nodes says of where they are. */
  readonly placing: Attributes;
}

/** The mesh lies in the case's coordinates. Where those are not the run's x and y, these stand beside them. */
function topologyOf({ terrain: { mesh }, projection }: Source): Topology {
  const corners = mesh.dimension + 1;
  const cell = mesh.dimension === 1 ? "edge" : "face";
  const axes = projection?.isReprojected ? projection.axes : ["x", "y"];
  const coordinates = axes.join(" ");
  const marker = (name: string, attributes: Attributes): Variable => ({
    name,
    dimensions: [],
    values: new Int32Array(1),
    attributes,
  });
  const variables: Variable[] = [
    marker("mesh", {
      cf_role: "mesh_topology",
      topology_dimension: mesh.dimension,
      node_coordinates: coordinates,
      node_dimension: "node",
      [`${cell}_node_connectivity`]: `${cell}_nodes`,
      [`${cell}_dimension`]: cell,
    }),
    {
      name: `${cell}_nodes`,
      dimensions: [cell, "corner"],
      values: new Int32Array(mesh.cells),
      attributes: { cf_role: `${cell}_node_connectivity`, start_index: 0, _FillValue: -1 },
    },
    ...placesOf(projection, mesh).map((values, k) => ({
      name: axes[k],
      dimensions: ["node"],
      values,
      // MDAL looks for the system here.
      attributes: { ...axisAttributes(projection, k), grid_mapping: projection && "crs" },
    })),
  ];
  if (projection) variables.push(marker("crs", crsAttributes(projection)));
  if (projection?.isReprojected) {
    for (const name of ["x", "y"] as const) {
      const attributes = { long_name: `${name} in the plane of the run`, units: "m", proj4_params: projection.plane };
      variables.push({ name, dimensions: ["node"], values: mesh[name], attributes });
    }
  }
  return {
    dimensions: { node: mesh.count, [cell]: mesh.cells.length / corners, corner: corners },
    variables,
    placing: { coordinates, grid_mapping: projection && "crs" },
  };
}

function axisAttributes(projection: RunProjection | undefined, axis: number): Attributes {
  if (projection?.crs.isGeographic)
    return { standard_name: projection.axes[axis], units: ["degrees_east", "degrees_north"][axis] };
  const isMetric = projection?.crs.isMetric ?? true;
  return { standard_name: `projection_${"xy"[axis]}_coordinate`, units: isMetric ? "m" : undefined };
}

function crsAttributes({ crs, epsg }: RunProjection): Attributes {
  const isWkt = !crs.definition.trimStart().startsWith("+");
  return {
    grid_mapping_name: crs.isGeographic ? "latitude_longitude" : undefined,
    epsg,
    EPSG_code: epsg === undefined ? undefined : `EPSG:${epsg}`,
    [isWkt ? "crs_wkt" : "proj4_params"]: crs.definition,
    // MDAL reads a system without a code from here alone, and QGIS takes a PROJ string after this prefix.
    wkt: epsg === undefined ? `${isWkt ? "" : "PROJ4:"}${crs.definition}` : undefined,
  };
}
