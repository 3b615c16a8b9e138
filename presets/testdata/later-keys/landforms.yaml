# Keys that version 1 has gained since every-key.yaml was frozen.
version: 1
size: [65, 49]
cell: 150

layers:
  - noise: perlin
  - {custom: rings, weight: 0.2}

steps:
  - custom: {name: tilt, mask: {shape: radial}}
  - erode: {spacing: 400, dip: 20, faults: 0.5, inflow: 30}
  - glacier: {strength: 0.6, snowline: 500, tarns: 0.4, mask: {shape: radial}}
  - coast: {cliffs: 0.4, beaches: 0.6, wind: 200, mask: {shape: linear}}
  - detail: {strength: 0.4, below: 600, spacing: 300, gullies: 0.4, crags: 0.4, mask: {shape: radial}}
