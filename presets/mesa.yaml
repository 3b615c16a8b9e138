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
  - curve: {points: [[0, 0], [0.38, 0.04], [0.5, 0.14], [0.66, 0.54], [0.7, 0.82], [1, 1]]}   # tablelands
  - thermal: {strength: 0.9, talus: 30}                                                       # aprons of debris
  - erode: {strength: 0.3, talus: 50, gullies: 0.7, crags: 0.35, strata: 0.8, lakes: 0, rivers: 0}
  - curve: {points: [[0, 0], [0.5, 0.48], [0.55, 0.56], [0.6, 0.91], [0.68, 0.95], [1, 1]]}   # a cap of hard rock

palette: canyon
preview: {view: landscape, haze: 0.25, sun: {altitude: 18}}
