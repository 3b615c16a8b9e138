version: 1
description: A sea of wind-built sand dunes
extent: 3000
elevation: [300, 385]

layers:
  - noise: perlin           # the slow swell under the dunes
    scale: 2200
    octaves: 2

steps:
  - curve: {points: [[0, 0], [1, 0.35]]}      # leaves room for the dunes
  - dunes: {spacing: 420, height: 52, wind: 280, sinuosity: 0.75}
  - dunes: {spacing: 70, height: 4.5, wind: 245, sinuosity: 0.7}
  - dunes: {spacing: 13, height: 0.22, wind: 300, sinuosity: 0.7}

scatter:
  - {name: snag, surface: pan, spacing: 70, size: [3, 7], cover: 0.5}
  - {name: shrub, spacing: 16, size: [0.5, 1.4], slope: [0, 8], height: [300, 320], cover: 0.5, clumps: 0.8}
  - {name: grass, spacing: 2.5, size: [0.3, 0.8], slope: [0, 9], height: [300, 325], cover: 0.4, clumps: 0.9}

palette: desert
preview: {view: landscape, azimuth: 170, haze: 0.2, sun: {azimuth: 265, altitude: 19}}
