version: 1
description: "Texture: long clouds lit from below by an evening sky"
size: [1280, 720]

layers:
  - noise: perlin
    scale: 1300
    octaves: 7
    persistence: 0.56
    stretch: 4              # long streaks
    warp: {strength: 200, scale: 900}
  - shape: linear           # the cloud thins toward the horizon
    weight: 0.1

steps:
  - curve: {points: [[0, 0], [0.5, 0.36], [1, 1]]}      # opens up the sky

palette: sunset
texture:
  background: ["#27306b", "#7a5a9a", "#ee8a6a", "#ffcf7a"]      # from top to bottom
