version: 1
description: "Texture: a wall of flames"
size: [1280, 720]

layers:
  - shape: linear           # hot at the bottom
    toward: 180
    radius: 3000
  - noise: perlin
    scale: 2300
    octaves: 6
    persistence: 0.55
    stretch: 0.35           # tall tongues
    warp: {strength: 700, scale: 1800}
    weight: 1.5

steps:
  - curve: {points: [[0.3, 0], [0.55, 0.35], [1, 1]]}

palette: fire
texture: {change: 2}
