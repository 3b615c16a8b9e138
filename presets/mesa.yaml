version: 1
description: Flat-topped mesas and buttes on a desert plain
seed: 3
extent: 7000
elevation: [1500, 1900]

layers:
  - noise: simplex
    scale: 3000
    persistence: 0.47

steps:
  # A plain, an apron of debris, a cliff and a cap of hard rock.
  - curve: {points: [[0, 0], [0.45, 0.06], [0.6, 0.2], [0.67, 0.5], [0.69, 0.92], [0.75, 0.97], [1, 1]]}
  - erode: {strength: 0.24, talus: 72, gullies: 0.6, strata: 0.7, lakes: 0, rivers: 0}

palette: canyon
preview: {view: landscape, haze: 0.25, sun: {altitude: 18}}
