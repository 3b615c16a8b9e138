# A rocky summit with spurs.
layers:
  - shape: radial
    radius: 470
    warp: {strength: 60, scale: 400, octaves: 4}
    curve: [[0, 0], [0.4, 0.22], [1, 1]]
  - {noise: perlin, fractal: ridged, scale: 330, octaves: 5, weight: 0.4, mask: {shape: radial, radius: 440}}
