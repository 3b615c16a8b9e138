"""Writes registry.txt.gz from the EPSG Dataset that GDAL has installed.

Each line is a code, a tab, and that system in Esri's WKT. Of a vertical system only
the unit and the direction are kept.
"""
import gzip

from osgeo import gdal, osr

gdal.PushErrorHandler("CPLQuietErrorHandler")
osr.UseExceptions()


def definition(code):
    system = osr.SpatialReference()
    system.ImportFromEPSG(code)
    if system.IsCompound() or system.IsGeocentric():
        return None
    if system.IsVertical():
        direction = -1 if ",down" in system.ExportToWkt(["FORMAT=WKT2"]) else 1
        unit = system.GetTargetLinearUnits("VERT_CS")
        return f'VERTCS["",PARAMETER["Direction",{direction}],UNIT["",{unit!r}]]'
    system.DemoteTo2D(None)
    return system.ExportToWkt(["FORMAT=WKT1_ESRI"])


osr.SetPROJEnableNetwork(False)
gdal.SetConfigOption("OSR_USE_NON_DEPRECATED", "NO")
lines = []
for code in range(2000, 32767):  # what a GeoTIFF key can hold
    try:
        text = definition(code)
    except RuntimeError:  # no such system, or one that Esri's WKT cannot express
        continue
    if text:
        lines.append(f"{code}\t{text}\n")
with open("registry.txt.gz", "wb") as file:
    file.write(gzip.compress("".join(lines).encode(), mtime=0))
