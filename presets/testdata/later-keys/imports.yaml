# The keys that say how to read real ground.
height_range: [0, 1024]
layers:
  - file: [west.tif, east.tif]
    crop: [500300, 4000000, 501200, 4000600]
    nodata: 32767
    missing: sea
    unit: ft
  - {noise: perlin, scale: 40, amplitude: 2.5}
