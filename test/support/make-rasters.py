"""Writes the rasters of test/io/terrain-formats.test.mjs with GDAL and netCDF4, into the current folder."""
import netCDF4
import numpy as np
from osgeo import gdal, osr

gdal.UseExceptions()


def system(name):
    found = osr.SpatialReference()
    found.SetFromUserInput(name)
    found.SetAxisMappingStrategy(osr.OAMS_TRADITIONAL_GIS_ORDER)
    return found


def raster(xs, ys, z, crs=None, mark=None):
    made = gdal.GetDriverByName("MEM").Create("", len(xs), len(ys), 1, gdal.GDT_Float64)
    dx, dy = xs[1] - xs[0], ys[1] - ys[0]
    made.SetGeoTransform([xs[0] - dx / 2, dx, 0, ys[0] - dy / 2, 0, dy])
    made.GetRasterBand(1).WriteArray(z)
    if crs:
        made.SetSpatialRef(system(crs))
    if mark is not None:
        made.GetRasterBand(1).SetNoDataValue(mark)
    return made


def netcdf(name, axes, z, form="NETCDF3_CLASSIC", kind="f8", attributes={}, unlimited=None, others=(), **options):
    with netCDF4.Dataset(name, "w", format=form) as file:
        for axis, values, own in axes:
            file.createDimension(axis, None if axis == unlimited else len(values))
            variable = file.createVariable(axis, values.dtype, (axis,))
            variable.setncatts(own)
            variable[:] = values
        for k, key in enumerate(("field", *others)):
            variable = file.createVariable(key, kind, [axis[0] for axis in axes], **options)
            variable.setncatts(attributes)
            variable[:] = z + k


# Cells of 2 by 2 over [100, 200, 180, 260], with z = x + 2y.
xs, ys = np.arange(101.0, 180, 2), np.arange(259.0, 200, -2)
z = xs + 2 * ys[:, None]
plane = raster(xs, ys, z)
TILES = "-co TILED=YES -co BLOCKXSIZE=16 -co BLOCKYSIZE=16"
for name, options in {
    "raw": "",
    "lzw": "-co COMPRESS=LZW -ot Int16 -co PREDICTOR=2",
    "deflate": f"-co COMPRESS=DEFLATE -ot Float32 -co PREDICTOR=3 {TILES}",
    "zstd": f"-co COMPRESS=ZSTD {TILES}",
    "wide-differences": "-co COMPRESS=ZSTD -co PREDICTOR=2",
    "packbits": "-co COMPRESS=PACKBITS -ot UInt16",
    "lerc": "-co COMPRESS=LERC -ot Int32",
    "bigtiff": f"-co BIGTIFF=YES {TILES}",
    "big-endian": "-co ENDIANNESS=BIG -co COMPRESS=LZW -co PREDICTOR=2 -ot Int16 -co BLOCKYSIZE=1",
    "cog": "-of COG",
    "point": "-mo AREA_OR_POINT=Point -a_srs EPSG:32654",
    "scaled": "-ot Int16 -scale 500 501 0 4 -a_scale 0.25 -a_offset 500",
    "esri": "-of AAIGrid",
    "xyz": "-of XYZ",
    "surfer-text": "-of GSAG",
    "surfer-6": "-of GSBG -ot Float32",
    "surfer-7": "-of GS7BG",
    "gdal-netcdf": "-of netCDF -a_srs EPSG:32654",
    "gdal-netcdf-4": "-of netCDF -a_srs EPSG:32654 -co FORMAT=NC4 -co COMPRESS=DEFLATE -co WRITE_BOTTOMUP=NO",
    "lzma": "-co COMPRESS=LZMA",
    "float-lerc": "-co COMPRESS=LERC",
}.items():
    gdal.Translate(name, plane, options=options if "-of" in options else f"-of GTiff {options}")
# Enough variety in one strip to fill LZW's table several times.
noise = raster(np.arange(0.0, 120), np.arange(100.0, 0, -1), np.random.default_rng(1).integers(0, 9, (100, 120)) ** 0.5)
for method in "NONE", "LZW":
    gdal.Translate(f"noise-{method}", noise, options=f"-of GTiff -co COMPRESS={method} -co BLOCKYSIZE=100")
gdal.Translate("south-up", raster(xs, ys[::-1], z[::-1]), format="GTiff")
gdal.Translate("bands", plane, options="-of GTiff -b 1 -b 1 -scale_1 0 1 0 0 -scale_2 0 1 0 1")
turned = raster(xs, ys, z)
turned.SetGeoTransform([100, 2, 0.1, 260, 0.1, -2])
gdal.Translate("rotated", turned, format="GTiff")

X, Y = ("a", xs, {"axis": "X"}), ("b", ys, {"standard_name": "projection_y_coordinate"})
netcdf("cdf-1", [Y, X], z)
netcdf("cdf-2-by-records", [Y, X], z, "NETCDF3_64BIT_OFFSET", "i2", unlimited="b")
netcdf("cdf-5", [Y, X], z, "NETCDF3_64BIT_DATA", "i8")
netcdf("transposed", [X, Y], z.T)
netcdf("backwards", [("y", ys[::-1].astype("f4"), {}), ("x", xs[::-1].astype("f4"), {})], z[::-1, ::-1], "NETCDF4")
netcdf("packed", [Y, X], z, "NETCDF4", "i2", {"scale_factor": 0.5, "add_offset": 600.0}, zlib=True, chunksizes=(7, 9))
netcdf("unsigned", [Y, X], z, kind="i1", attributes={"_Unsigned": "true", "add_offset": 500.0})
netcdf("big-endian-4", [Y, X], z, "NETCDF4", ">f4", endian="big")
netcdf("one-level", [("level", np.zeros(1), {}), Y, X], z[None], "NETCDF4")
netcdf("two-grids", [Y, X], z - 1, others=["other"])
netcdf("depths", [Y, X], z, attributes={"positive": "down"})
with netCDF4.Dataset("old-gmt", "w", format="NETCDF3_CLASSIC") as file:
    file.createDimension("side", 2)
    file.createDimension("xysize", z.size)
    for key, pair in ("x_range", [100, 180]), ("y_range", [200, 260]), ("dimension", [40, 30]):
        file.createVariable(key, "f8", ("side",))[:] = pair
    file.createVariable("z", "i2", ("xysize",))[:] = z.ravel()
    file["z"].node_offset = 1
for form in "NETCDF3_CLASSIC", "NETCDF4":
    clock = ("time", np.array([1.0, 2, 4]), {"units": "minutes since 2010-02-27 06:34"})
    netcdf(f"moving-{form}", [clock, Y, X], np.array([z, 3 * z, 2 * z]), form, "f4", unlimited="time")

# The same with a hole at (121, 239).
hole = (xs == 121) & (ys[:, None] == 239)
for name, stored, mark in ("tag", -9999.9, -9999.9), ("lowest", -3.4028234e38, -3.4e38), ("nan", np.nan, None), ("unmarked", -9999, None):
    gdal.Translate(f"hole-{name}", raster(xs, ys, np.where(hole, stored, z), mark=mark), options="-of GTiff -ot Float32")
gdal.Translate("hole-surfer", raster(xs, ys, np.where(hole, -1, z), mark=-1), format="GS7BG")
netcdf("hole-packed", [Y, X], np.ma.array(z, mask=hole), "NETCDF4", "i2", {"scale_factor": 0.5}, fill_value=-7)
netcdf("hole-unwritten", [Y, X], np.ma.array(z, mask=hole), kind="i2")

# A plane in longitude and latitude, stored in projected systems; and the other way about.
LOCAL = "+proj=tmerc +lat_0=38 +lon_0=141.3 +k=0.9999 +x_0=500000 +y_0=4200000 +datum=WGS84"
for prefix, crs, metres in ("utm", "EPSG:32654", 1), ("feet", f"{LOCAL} +units=ft", 0.3048), ("local", LOCAL, 1):
    east, north = np.arange(470e3, 560e3, 1e3) / metres, np.arange(4260e3, 4170e3, -1e3) / metres
    places = np.stack(np.meshgrid(east, north), -1)
    degrees = np.array(osr.CoordinateTransformation(system(crs), system("EPSG:4326")).TransformPoints(places.reshape(-1, 2)))
    survey = raster(east, north, (degrees[:, 0] + 2 * degrees[:, 1]).reshape(places.shape[:2]), crs)
    for ending, form in ("tif", "GTiff"), ("nc", "netCDF"), ("asc", "AAIGrid"):
        gdal.Translate(f"{prefix}.{ending}", survey, format=form)
gdal.Translate("cf.nc", survey, format="netCDF")
with netCDF4.Dataset("cf.nc", "a") as file:
    for key in "crs_wkt", "spatial_ref":
        file["transverse_mercator"].delncattr(key)
gdal.Translate("mislabelled.tif", "utm.tif", options="-a_srs EPSG:32601")
gdal.Translate("compound.tif", "utm.tif", options="-a_srs EPSG:32654+5773")
gdal.Translate("compound.nc", "compound.tif")

# Globes whose value is the distance in degrees from the meridian 90 E, plus twice the latitude.
latitudes = np.arange(-89.5, 90)
for name, longitudes in {
    "from-0": np.arange(0.0, 360),
    "repeated": np.arange(-180.0, 181),
    "by-cells": np.arange(-179.5, 180),
    "jumping": np.r_[170.0:180, -180.0:-169],
}.items():
    axes = [("row", latitudes, {"units": "degrees_north"}), ("column", longitudes, {"units": "degrees_east"})]
    netcdf(name, axes, abs((longitudes + 90) % 360 - 180) + 2 * latitudes[:, None])

# 4e9 cells, of which only the plane's are written.
large = gdal.GetDriverByName("GTiff").Create("large", 80000, 50000, 1, gdal.GDT_Float32, ["TILED=YES", "SPARSE_OK=YES"])
large.SetGeoTransform([-99900, 2, 0, 80260, 0, -2])
large.GetRasterBand(1).SetNoDataValue(np.nan)
large.GetRasterBand(1).WriteArray(z, 50000, 40000)
large = None
with netCDF4.Dataset("large-4", "w") as file:
    for axis, values in ("x", np.arange(80000) * 2.0 - 99899), ("y", 80259 - np.arange(50000) * 2.0):
        file.createDimension(axis, len(values))
        file.createVariable(axis, "f8", (axis,))[:] = values
    file.createVariable("z", "f4", ("y", "x"), chunksizes=(256, 256))[40000:40030, 50000:50040] = z
