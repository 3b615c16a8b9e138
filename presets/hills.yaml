version: 1
description: Rolling green hills with winding rivers and small lakes
seed: 1                     # any whole number gives other hills
size: 1025                  # samples a side; more adds detail to the same land
extent: 8000                # metres from west to east
elevation: [40, 430]        # the lowest and the highest point

layers:
  - noise: perlin
    scale: 2600             # the wavelength of the largest features, in metres
    octaves: 6
    persistence: 0.45

steps:
  - erode:
      strength: 0.92
      spacing: 125          # metres between the smallest valleys
      talus: 25
      rounding: 0.52        # soil creeps, and softens the ridges
      sediment: 0.3         # wide valley floors
      gullies: 0.25
      crags: 0.1

scatter:
  - {name: oak, surface: forest, spacing: 12, size: [10, 24]}
  - {name: beech, surface: woods, spacing: 12, size: [10, 24]}
  - {name: willow, water: [0, 40], spacing: 14, size: [6, 14], cover: 0.6}
  - {name: bush, spacing: 12, size: [1, 2.5], cover: 0.3, clumps: 0.8, list: false}
  - {name: reed, water: [0, 5], slope: [0, 15], cover: 0.6, list: false}
  - {name: grass, slope: [0, 32], clumps: 0.3}

palette: temperate
preview: {view: landscape, haze: 0.22, sun: {altitude: 15}}
