version: 1
description: Steep-walled sea inlets among snowy fells
seed: 2
extent: 16000
elevation: [-350, 1500]

layers:
  - noise: perlin
    fractal: billow         # its creases become the fjords
    bands: [{scale: 7500, amplitude: 1}, {scale: 3100, amplitude: 0.15}]
    warp: {strength: 1100, scale: 4000}
    range: [0, 0.45]
    curve: [[0, 0], [0.2, 0.12], [0.45, 0.7], [1, 1]]     # the U that ice leaves
  - noise: perlin
    scale: 4000
    weight: 0.6

steps:
  - erode: {strength: 0.5, talus: 52, crags: 0.7, sediment: 0.2, lakes: 0.5}

palette: arctic
preview: {view: landscape}
