version: 1
description: Flat-topped mesas and buttes on a desert plain
seed: 3
extent: 7000
elevation: [1500, 1900]

layers:
  - noise: simplex
    scale: 3000
    persistence: 0.5

steps:
  - curve: {points: [[0, 0], [0.42, 0.04], [0.56, 0.2], [0.66, 0.85], [1, 1]]}    # tablelands
  - erode: {strength: 0.5, spacing: 120, talus: 28, strata: 0.8, dip: 1, faults: 0.7, crags: 0.25, gullies: 0.3, lakes: 0, rivers: 0}
  - curve: {points: [[0, 0], [0.5, 0.48], [0.55, 0.56], [0.6, 0.91], [0.66, 0.96], [1, 1]]}   # a cap of hard rock

scatter:
  - {name: saguaro, form: cactus, spacing: 34, size: [3, 9], slope: [0, 16], height: [1500, 1700], cover: 0.7}
  - {name: juniper, surface: scrub, spacing: 20, size: [1.5, 3.5], clumps: 0.7}
  - {name: boulder, spacing: 10, size: [0.3, 3.5], slope: [8, 40], clumps: 0.8, list: false}
  - {name: sagebrush, spacing: 6, size: [0.4, 1.1], slope: [0, 25], clumps: 0.7, list: false}
  - {name: grass, spacing: 1.4, slope: [0, 20], cover: 0.6, clumps: 0.8}

palette: canyon
preview: {view: landscape, haze: 0.25, sun: {altitude: 18}}
