# A flat top on cliffs, over an apron of scree.
layers:
  - shape: radial
    radius: 450
    warp: {strength: 110, scale: 300, octaves: 6}
    curve: [[0, 0], [0.2, 0.08], [0.44, 0.4], [0.52, 0.92], [0.6, 0.97], [1, 1]]
