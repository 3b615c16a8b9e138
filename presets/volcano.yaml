version: 1
description: A lone stratovolcano with a summit crater and radial gullies
extent: 14000
elevation: [200, 2700]

layers:
  - shape: radial
    radius: 8500
    warp: {strength: 900, scale: 5000, octaves: 7}
    curve: [[0, 0], [0.4, 0.11], [0.7, 0.4], [0.9, 0.85], [1, 1]]    # flanks that steepen toward the summit
  - noise: perlin
    scale: 3000
    octaves: 5
    persistence: 0.42
    weight: 0.14
  - shape: radial           # the crater
    radius: 560
    warp: {strength: 230, scale: 850, octaves: 6}
    curve: [[0, 0], [0.4, 0.66], [1, 1]]
    blend: subtract
    weight: 0.17

steps:
  - erode: {strength: 0.43, spacing: 160, talus: 38, gullies: 0.45, crags: 0.6, sediment: 0.4, lakes: 0}

scatter:
  - {name: cedar, surface: forest, spacing: 18, size: [14, 32]}
  - {name: snag, spacing: 60, size: [6, 16], height: [600, 1100], slope: [0, 28], clumps: 0.8}
  - {name: boulder, spacing: 12, size: [0.4, 3], slope: [5, 40], clumps: 0.8, list: false}
  - {name: fern, surface: forest, spacing: 3, list: false}
  - {name: grass, height: [0, 700], slope: [0, 30], clumps: 0.5}

palette: volcanic
preview: {view: landscape, zoom: 1.15, exposure: 0.3}
