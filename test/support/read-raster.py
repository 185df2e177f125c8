"""Prints, for each file, some [x, y, value] as GDAL reads them; null is no data."""
import json
import sys

import numpy as np
from osgeo import gdal

found = {}
for path in sys.argv[1:]:
    raster = gdal.Open(path)
    west, dx, _, north, _, dy = raster.GetGeoTransform()
    z = raster.ReadAsArray().astype(float)
    rows, columns = (np.unique(np.linspace(0, length - 1, 31).astype(int)) for length in z.shape)
    found[path] = [
        [west + (i + 0.5) * dx, north + (j + 0.5) * dy, None if np.isnan(z[j, i]) else z[j, i]] for j in rows for i in columns
    ]
print(json.dumps(found))
