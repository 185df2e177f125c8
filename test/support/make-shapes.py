"""Writes the files of test/io/shapes.test.mjs with meshio and GDAL, into the current folder."""
import json

import meshio
import numpy as np
from osgeo import gdal

# Unit squares over [0, 0, 4, 3] but for one, with the west side named sea and half of the south side named river.
points = np.array([[x, y, 0.0] for y in range(4) for x in range(5)])
squares = [[k, k + 1, k + 6, k + 5] for k in range(14) if k % 5 < 4 and k != 6]
triangles = [half for a, b, c, d in squares for half in ([a, b, c], [a, c, d])]
entities = np.array([[2, 1]] * len(points))
entities[[5, 10]], entities[1] = [1, 1], [1, 2]
for name, faces, form in ("triangles", ("triangle", triangles), "gmsh22"), ("quadrangles", ("quad", squares), "gmsh"):
    cells = [("line", [[0, 5], [5, 10], [10, 15]]), ("line", [[2, 3], [3, 4]]), faces]
    tags = lambda *values: [np.full(len(block), tag) for (_, block), tag in zip(cells, values)]
    mesh = meshio.Mesh(
        points,
        [(kind, np.array(block)) for kind, block in cells],
        point_data={"gmsh:dim_tags": entities} if form == "gmsh" else {},
        cell_data={"gmsh:physical": tags(7, 8, 7), "gmsh:geometrical": tags(1, 2, 1)},
        field_data={"sea": np.array([7, 1]), "river": np.array([8, 1]), "water": np.array([7, 2])},
    )
    meshio.write(name, mesh, file_format=form, binary=False)
meshio.write("binary", mesh, file_format="gmsh", binary=True)

square = {"type": "Polygon", "coordinates": [[[5e5, 42e5], [51e4, 42e5], [51e4, 421e4], [5e5, 421e4], [5e5, 42e5]]]}
for name, crs in ("degrees", "EPSG:4326"), ("mercator", "EPSG:3857"):
    gdal.VectorTranslate(name, json.dumps(square), format="GeoJSON", srcSRS="EPSG:32654", dstSRS=crs)
