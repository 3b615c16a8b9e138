version: 1
description: Five hundred kilometres of ranges, plains, great rivers and coast
seed: 1
extent: 500000
elevation: [-2500, 3800]

layers:
  - noise: perlin           # lands and seas
    scale: 220000
    octaves: 9
    persistence: 0.52
    warp: {strength: 40000, scale: 150000}
  - noise: perlin           # mountain belts
    fractal: ridged
    scale: 260000
    octaves: 4
    weight: 0.5

steps:
  - island: {roughness: 0.8}
  - erode: {strength: 0.6, spacing: 400, dip: 10, faults: 0.6}

palette: alpine
preview: {view: map}
