version: 1
description: A river canyon cut through a plateau of red beds
seed: 2
extent: 12000
elevation: [1000, 1900]

layers:
  - shape: linear           # a slope, folded by the curve into a winding trough
    toward: 75
    radius: 7500
    warp: {strength: 6500, scale: 7000, octaves: 5}
    curve: [[0, 1], [0.44, 0.85], [0.5, 0], [0.56, 0.85], [1, 1]]
  - noise: perlin
    scale: 4500
    weight: 0.42

steps:
  - erode:
      strength: 0.64
      gullies: 0.5
      crags: 0.3
      spacing: 150
      talus: 33
      strata: 1             # hard beds stand as cliffs, and soft ones wear back into benches
      dip: 1
      faults: 0.9           # side canyons follow them
      inflow: 900           # km² that drain into the river upstream
      lakes: 0
      sediment: 0.03
      rivers: 0.15
  - curve: {points: [[0, 0], [0.6, 0.66], [0.67, 0.85], [1, 1]]}   # planes the ridges into a plateau

scatter:
  - {name: cottonwood, form: broadleaf, water: [0, 60], slope: [0, 22], spacing: 18, size: [7, 15], cover: 0.6}
  - {name: juniper, surface: scrub, spacing: 22, size: [2, 4.5], clumps: 0.7}
  - {name: boulder, spacing: 11, size: [0.4, 3.5], slope: [10, 40], clumps: 0.8, list: false}
  - {name: sagebrush, spacing: 6, size: [0.4, 1.1], slope: [0, 28], clumps: 0.7, list: false}
  - {name: grass, spacing: 1.4, slope: [0, 20], cover: 0.6, clumps: 0.8}

palette: canyon
preview: {view: landscape, azimuth: 168, zoom: 1.2, haze: 0.2}
