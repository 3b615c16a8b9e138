version: 1
description: A lone stratovolcano with a summit crater and radial gullies
extent: 14000
elevation: [200, 2700]

layers:
  - shape: radial
    radius: 8500
    warp: {strength: 900, scale: 5000, octaves: 7}
    # Flanks that steepen toward the rim, and then the crater.
    curve: [[0, 0], [0.4, 0.12], [0.7, 0.42], [0.93, 0.94], [0.955, 1], [0.985, 0.91], [1, 0.9]]
  - noise: perlin
    scale: 3000
    octaves: 5
    weight: 0.22

steps:
  - erode: {strength: 0.42, talus: 40, gullies: 0.4, crags: 0.35, lakes: 0.3}

palette: volcanic
preview: {view: landscape, zoom: 1.15, exposure: 0.3}
