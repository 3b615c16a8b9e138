version: 1
description: Five hundred kilometres of ranges, plains, great rivers and coast
seed: 5
extent: 500000
elevation: [-900, 3600]

layers:
  - noise: perlin           # lands and seas
    scale: 170000
    octaves: 9
    persistence: 0.55
    warp: {strength: 40000, scale: 150000}
  - noise: perlin           # mountain belts
    fractal: ridged
    scale: 240000
    octaves: 5
    warp: {strength: 30000, scale: 120000}
    weight: 0.7

steps:
  - island: {roughness: 0.9}
  - curve: {points: [[0, 0], [0.2, 0.2], [0.3, 0.215], [0.62, 0.27], [0.8, 0.5], [1, 1]]}   # wide plains
  - erode: {strength: 0.8, spacing: 400, dip: 10, faults: 0.6, lakes: 0.35, rivers: 0.6}

palette:                    # at this scale, forests and fields merge
  shore: 0.2
  stops:
    - {at: 0, color: "#14304d"}
    - {at: 0.17, color: "#1f5876"}
    - {at: 0.2, color: "#4f9a9e"}
    - {at: 0.2, color: "#5f7f45"}
    - {at: 0.26, color: "#7d8f4f"}
    - {at: 0.36, color: "#46663a"}
    - {at: 0.52, color: "#7b7551"}
    - {at: 0.66, color: "#837d76"}
    - {at: 0.78, color: "#f2f4f7"}
    - {at: 1, color: "#ffffff"}
preview: {view: map, sun: {azimuth: 300, altitude: 14}}
