version: 1
description: Snowy peaks, cirques and troughs above wooded valleys
seed: 7                     # any whole number gives another range
size: 1025                  # samples a side; more adds detail to the same land
extent: 20480               # metres from west to east
elevation: [1200, 3500]     # the lowest and the highest point

layers:                     # the raw shape, which erosion then carves
  - noise: perlin
    scale: 7500             # the wavelength of the largest features, in metres
    octaves: 7              # each adds features of half the size
    persistence: 0.48       # ...and this share of the height
    warp: {strength: 1500, scale: 7000}

steps:
  - erode:
      strength: 0.65        # 0 leaves the noise as it is; 1 is a mature landscape
      spacing: 300          # metres between the smallest valleys
      talus: 28             # rock crumbles at this slope
      crags: 0.6
      strata: 0.25
      dip: 25               # the beds are folded
      faults: 0.5
      sediment: 0.3
      lakes: 0              # the glacier makes its own lakes
  - glacier: {strength: 0.7}

scatter:
  - {name: spruce, surface: forest, spacing: 20, size: [14, 34]}
  - {name: boulder, spacing: 14, size: [0.4, 3], slope: [8, 45], clumps: 0.8, list: false}
  - {name: grass, height: [0, 2100], slope: [0, 35], clumps: 0.3}

palette: alpine             # `terrain palettes` lists the others
mesh: {max_error: 0.1%}     # a share of the relief; a plain number is metres
preview:
  view: landscape           # or block, or map
  azimuth: 150
  haze: 0.22
  sun: {azimuth: 250, altitude: 22}
