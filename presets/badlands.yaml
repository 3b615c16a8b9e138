version: 1
description: Bare, banded clay, cut into a maze of gullies
extent: 2000
elevation: [780, 855]

layers:
  - noise: perlin
    scale: 520
    octaves: 5

steps:
  - erode: {strength: 0.8, spacing: 30, talus: 36, gullies: 0.7, crags: 0.15, strata: 0.4, sediment: 0.35, lakes: 0, rivers: 0}
  - curve: {points: [[0, 0], [0.2, 0.1], [0.72, 0.96], [1, 1]]}     # sod tables cap the highest ground

scatter:
  - {name: juniper, spacing: 22, size: [1.2, 3], slope: [0, 14], flow: [0.3, 1], clumps: 0.8}
  - {name: sagebrush, surface: prairie, spacing: 5, size: [0.4, 1], cover: 0.6, clumps: 0.7}
  - {name: stone, spacing: 9, size: [0.2, 1.1], slope: [4, 28], clumps: 0.9}
  - {name: grass, surface: prairie, spacing: 0.7, clumps: 0.6}

palette: badlands
preview: {view: landscape, haze: 0.15}
