version: 1
description: "Texture: white clouds over a blue sky"
size: [1280, 720]

layers:
  - noise: perlin
    scale: 2600
    octaves: 8
    persistence: 0.55
    stretch: 1.6            # wider than tall
    warp: {strength: 250, scale: 1500}

palette: clouds             # clear at its low end
texture:
  background: ["#2a62b8", "#5d9be0", "#b5d6f2"]     # from top to bottom
