# A rim around a bowl, whose floor is near the level of the ground outside.
layers:
  - shape: radial
    radius: 470
    warp: {strength: 45, scale: 260, octaves: 6}
    curve: [[0, 0], [0.2, 0.2], [0.43, 1], [0.62, 0.3], [0.8, 0.06], [1, 0.03]]
