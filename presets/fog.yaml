version: 1
description: "Texture: drifting fog, to lay over a picture"
size: [1280, 720]

layers:
  - noise: perlin
    scale: 2400
    octaves: 6
    stretch: 2.2
    warp: {strength: 450, scale: 2000}

palette: fog                # white, with alpha
texture: {opacity: 0.9}
