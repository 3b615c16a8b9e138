# A user's own models, and a lean with the slope.
scatter:
  - {name: pine, model: [a.glb, b.glb], tilt: 0.2}
  - {name: statue, model: statue.glb}
