version: 1
description: A game level of 1 km, with a village site, a river, a lake and a road to a pass
extent: 1024
cell: 1
elevation: [210, 400]

layers:
  - {noise: perlin, scale: 520, octaves: 5, weight: 0.55}
  - {shape: linear, toward: 270, weight: 0.12}                                  # the land falls to the east
  - {path: [[-100, 60], [300, 20], [640, 70]], radius: 430, weight: 0.75}       # the northern ridge
  - {path: [[1040, 30], [1200, 260]], radius: 330, weight: 0.6}                 # and a hill across the pass
  - {path: [[100, 1090], [600, 1060], [1100, 1100]], radius: 360, weight: 0.5}  # the southern ridge
  - {path: [[0, 690], [480, 610], [1024, 680]], radius: 300, blend: subtract, weight: 0.3}

steps:
  - erode: {strength: 0.5, spacing: 110, talus: 36, rounding: 0.5, sediment: 0.7, inflow: 0}

features:
  - river: {name: brook, through: [[0, 690], [480, 620], [1024, 680]], width: 8, depth: 1.2}
  - lake: {name: mere, center: [270, 650], radius: 70}
  - pad: {name: village, center: [620, 520], radius: 45}
  - road: {name: lane, through: [[620, 520], [830, 0]], width: 5, grade: 10}
  - road: {name: track, through: [[620, 520], [900, 1024]], width: 3.5, grade: 14}

palette: temperate
