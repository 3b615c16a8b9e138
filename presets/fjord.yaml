version: 1
description: Steep-walled sea inlets among snowy fells
seed: 2
extent: 18000
elevation: [-350, 1500]

layers:
  - noise: perlin
    fractal: billow         # its creases are the old valleys that the ice follows
    bands: [{scale: 8500, amplitude: 1}, {scale: 3500, amplitude: 0.15}]
    warp: {strength: 1200, scale: 4500}
    range: [0, 0.45]
    curve: [[0, 0], [0.2, 0.14], [0.45, 0.7], [1, 1]]
  - noise: perlin
    scale: 4500
    weight: 0.6

steps:
  - erode: {strength: 0.6, spacing: 400, talus: 36, crags: 0.3, gullies: 0.2, faults: 0.6, sediment: 0.3, lakes: 0}
  - glacier: {strength: 1, snowline: 100}     # ice that reaches the sea cuts below it

scatter:
  - {name: birch, surface: birch, spacing: 16, size: [7, 16]}
  - {name: boulder, spacing: 12, size: [0.4, 3], slope: [0, 42], clumps: 0.8, list: false}
  - {name: heather, spacing: 5, size: [0.3, 0.8], height: [2, 700], slope: [0, 35], cover: 0.6, list: false}
  - {name: grass, height: [2, 800], slope: [0, 35], clumps: 0.4}

palette: arctic
preview: {view: landscape}
