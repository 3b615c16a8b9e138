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

scatter:
  - {name: boulder, spacing: 60, size: [0.8, 6], clumps: 0.9}
  - {name: stone, spacing: 4, size: [0.08, 0.7], clumps: 0.7, list: false}

palette: lunar
preview: {view: landscape, haze: 0, exposure: 0.5, sun: {altitude: 16}}    # no haze makes the sky black
