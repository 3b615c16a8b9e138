version: 1
description: "Texture: white marble with grey veins"
size: 1024

layers:
  - noise: perlin
    fractal: billow         # its creases are the veins
    bands: [{scale: 5000, amplitude: 1}]
    stretch: 0.5
    warp: {strength: 3200, scale: 5000, octaves: 8}
    curve: [[0, 0], [0.02, 0.35], [0.14, 0.7], [0.5, 1]]
  - noise: perlin           # fainter veins
    fractal: billow
    bands: [{scale: 1500, amplitude: 1}]
    warp: {strength: 2000, scale: 2600, octaves: 7}
    curve: [[0, 0], [0.03, 0.7], [0.2, 1]]
    blend: multiply
    weight: 0.5
  - noise: perlin           # clouding
    scale: 2500
    persistence: 0.68
    weight: 1.3

palette: marble
