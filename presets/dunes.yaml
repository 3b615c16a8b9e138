version: 1
description: A sea of wind-built sand dunes
extent: 3000
elevation: [300, 430]

layers:
  - noise: perlin           # the slow swell under the dunes
    scale: 2200
    octaves: 2

steps:
  - curve: {points: [[0, 0], [1, 0.35]]}      # leaves room for the dunes
  - dunes: {spacing: 520, height: 80, wind: 280, sinuosity: 0.6}
  - dunes: {spacing: 90, height: 8, wind: 245, sinuosity: 0.7, mask: {slope: [0, 20], softness: 0.6}}
  - thermal: {talus: 33, strength: 0.4}       # sand stands no steeper

palette: desert
preview: {view: landscape, azimuth: 170, haze: 0.2, sun: {azimuth: 265, altitude: 14}}
