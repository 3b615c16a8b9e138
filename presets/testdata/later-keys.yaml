# The keys that version 1 has gained since every-key.yaml was frozen.
version: 1
size: [65, 49]
cell: 150

layers:
  - noise: perlin
  - {custom: rings, weight: 0.2}

steps:
  - custom: {name: tilt, mask: {shape: radial}}
