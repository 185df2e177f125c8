"""Prints as JSON what GDAL, netCDF and meshio find in the files that are named. NaN and no-data become null."""
import json
import os
import sys
from xml.etree import ElementTree

import meshio
import netCDF4
import numpy
from osgeo import gdal, ogr

gdal.UseExceptions()
ogr.UseExceptions()


def plain(values):
    return numpy.ma.masked_invalid(numpy.ma.atleast_1d(values).astype(float)).tolist()


def tif(path):
    image = gdal.Open(path)
    band, system = image.GetRasterBand(1), image.GetSpatialRef()
    return {
        "transform": image.GetGeoTransform(),
        "epsg": system and system.GetAuthorityCode(None),
        "proj": system and system.ExportToProj4(),
        "title": band.GetDescription(),
        "rows": plain(numpy.ma.masked_equal(band.ReadAsArray(), band.GetNoDataValue())),
    }


def geojson(path):
    source = ogr.Open(path)
    return [
        {
            **feature.items(),
            "isValid": feature.geometry().IsValid(),
            "area": 0 if feature["kind"] == "shoreline" else feature.geometry().Area(),
            "coordinates": json.loads(feature.geometry().ExportToJson())["coordinates"],
        }
        for feature in source.GetLayer()
    ]


def nc(path):
    with netCDF4.Dataset(path) as file:
        return {
            name: {**{key: str(value) for key, value in vars(variable).items()}, "values": plain(variable[:])}
            for name, variable in file.variables.items()
        }


def vtu(path):
    mesh = meshio.read(path)
    arrays = {name: plain(values) for name, values in mesh.point_data.items()}
    return {"points": plain(mesh.points), "type": mesh.cells[0].type, "cells": plain(mesh.cells[0].data), **arrays}


def pvd(path):
    return [
        {"time": float(entry.get("timestep")), **vtu(os.path.join(os.path.dirname(path), entry.get("file")))}
        for entry in ElementTree.parse(path).iter("DataSet")
    ]


READERS = {".tif": tif, ".geojson": geojson, ".nc": nc, ".vtu": vtu, ".pvd": pvd}
print(json.dumps([READERS[os.path.splitext(path)[1]](path) for path in sys.argv[1:]]))
