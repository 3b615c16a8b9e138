version: 1
description: Airless highlands under craters of every size and age
seed: 4
extent: 20000
elevation: [0, 1700]

layers:
  - noise: simplex
    scale: 16000
    persistence: 0.42

steps:
  - curve: {points: [[0, 0], [1, 0.55]]}      # leaves room for the craters
  - craters: {diameter: [15, 6000], density: 0.5}

palette: lunar
preview: {view: landscape, haze: 0, exposure: 0.5, sun: {altitude: 16}}    # no haze makes the sky black
