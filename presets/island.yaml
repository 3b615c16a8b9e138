version: 1
description: A green mountain island with beaches and a shallow shelf
seed: 1                     # any whole number gives another island
size: 1025                  # samples a side; more adds detail to the same land
extent: 12000               # metres from west to east
elevation: [-150, 1000]     # the sea bed and the summit
sea_level: 0

layers:
  - noise: perlin
    scale: 4500             # the wavelength of the largest features, in metres
    warp: {strength: 600, scale: 4000}

steps:                      # applied in order
  - island: {roughness: 0.6}    # 0 is a round coast
  - erode: {strength: 0.7, talus: 31, gullies: 0.6, crags: 0.3, lakes: 0.1}
  - coast: {cliffs: 0.6, wind: 200}   # cliffs face the waves, and sand gathers in the bays

scatter:
  - {name: palm, water: [0, 150], height: [0, 30], slope: [0, 25], spacing: 12}
  - {name: fig, form: broadleaf, surface: jungle, spacing: 16, size: [14, 30]}
  - {name: boulder, spacing: 18, size: [0.5, 3], slope: [14, 55], clumps: 0.8, list: false}
  - {name: fern, surface: jungle, spacing: 2.5, size: [0.6, 1.5], list: false}
  - {name: grass, height: [5, 1000], slope: [0, 35], clumps: 0.4}

palette: tropical
preview: {view: landscape}
