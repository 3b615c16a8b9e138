version: 1
description: A game level of 1 km, with a village site, a river, a lake and a road to a pass
extent: 1024                # places below are metres [east, south] of the north-west corner
cell: 1
elevation: [420, 600]

layers:
  - {noise: perlin, scale: 520, octaves: 5, weight: 0.4}
  - {shape: linear, toward: 270, weight: 0.07}                                  # the valley falls to the east
  - {path: [[-100, 60], [450, 0], [1150, 60]], radius: 520, weight: 0.9}        # a ridge to the north,
  - {path: [[770, -80], [740, 60]], radius: 240, blend: subtract, weight: 0.3}  # with a pass in it,
  - {path: [[0, 1130], [600, 1110], [1150, 1130]], radius: 400, weight: 0.5}    # and a ridge to the south
  - {path: [[0, 690], [480, 630], [1024, 680]], radius: 260, blend: subtract, weight: 0.15}

steps:
  - erode: {strength: 0.5, spacing: 110, talus: 36, rounding: 0.5, sediment: 0.7, lakes: 0, inflow: 0}

features:
  - river: {name: brook, through: [[0, 690], [300, 660], [640, 650], [1024, 690]], width: 7, depth: 1.1}
  - lake: {name: mere, center: [300, 660], radius: 75, roughness: 0.8}
  - pad: {name: village, center: [580, 560], radius: 42, bank: 20}
  - road: {name: lane, through: [[580, 560], [760, 0]], width: 5, grade: 10}
  - road: {name: track, through: [[580, 560], [1024, 820]], width: 3.5, grade: 12}

scatter:
  - {name: pine, spacing: 6, size: [10, 22], surface: forest}
  - {name: oak, spacing: 10, size: [8, 16], surface: woods}
  - {name: bush, spacing: 7, size: [1, 2.5], cover: 0.3, clumps: 0.8}
  - {name: boulder, spacing: 12, size: [0.5, 2.5], slope: [18, 60], clumps: 0.8}
  - {name: fern, surface: forest, spacing: 2.5, cover: 0.6, list: false}
  - {name: reed, water: [0, 3], slope: [0, 20], cover: 0.5, list: false}
  - {name: grass, slope: [0, 32], clumps: 0.3}

palette: temperate
preview: {view: ground, sun: {azimuth: 235, altitude: 24}}
