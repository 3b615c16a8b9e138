# A round hill with an uneven foot.
layers:
  - shape: radial
    radius: 450
    warp: {strength: 90, scale: 420, octaves: 5}
    curve: [[0, 0], [0.25, 0.14], [0.7, 0.8], [1, 1]]
