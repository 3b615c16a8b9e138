version: 1
description: A river canyon cut through a plateau of red beds
extent: 12000
elevation: [900, 1900]

layers:
  - shape: linear           # a slope, folded by the curve into a winding trough
    toward: 75
    radius: 7500
    warp: {strength: 6500, scale: 7000, octaves: 3}
    curve: [[0, 1], [0.3, 0.75], [0.5, 0], [0.7, 0.75], [1, 1]]
  - noise: perlin
    scale: 3000
    weight: 0.3

steps:
  - erode: {strength: 0.6, talus: 32, lakes: 0, sediment: 0.35, gullies: 0.3, crags: 0.15, rivers: 0.3}
  - curve: {points: [[0, 0], [0.52, 0.95], [0.6, 0.975], [1, 1]]}   # planes the ridges into a plateau
  - terrace: {levels: 4, sharpness: 0.7}                            # hard beds stand as cliffs

palette: canyon
preview: {view: landscape, azimuth: 168, zoom: 1.2, haze: 0.2}
