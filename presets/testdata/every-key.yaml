# Frozen: this version 1 preset uses every key, and must load in every release.
version: 1
description: Every key
seed: -7
size: [65, 49]
extent: 9000
origin: [-1200.5, 1e6]
tileable: false
elevation: [-150, 2200]
normalize: true
sea_level: 10

layers:
  - noise: perlin
    fractal: ridged
    scale: 5000
    octaves: 6
    persistence: 0.45
    lacunarity: 2.1
    fade: cubic
    stretch: 1.3
    warp: {strength: 600, scale: 4000, octaves: 2}
  - noise: cellular
    feature: f2-f1
    distance: manhattan
    bands: [{scale: 900, amplitude: 1}, {scale: 530, amplitude: 0.3}]
    seed: 3
    blend: subtract
    weight: 0.2
    mask: {file: ridges.r16, encoding: r16, samples: [4, 3], smooth: true}
  - shape: radial
    center: [3000, 2000]
    radius: 4000
    range: [0.1, 0.9]
    curve: [[0, 0], [0.5, 0.3], [1, 1]]
    invert: true
    blend: mix
    weight: 0.3
  - {shape: linear, toward: 45, blend: max, weight: 0.4}

steps:
  - island: {radius: 4400, roughness: 0.7, mask: {noise: value}}
  - erode: {strength: 0.6, talus: 40, sediment: 0.4, gullies: 0.6, crags: 0.3, strata: 0.2, rounding: 0.1, lakes: 0.2, rivers: 0.4, mask: {noise: simplex}}
  - thermal: {strength: 0.3, talus: 30, mask: {slope: [20, 90], softness: 0.5}}
  - terrace: {levels: 5, sharpness: 0.5, variation: 0.3, mask: {height: [500, 1500]}}
  - curve: {points: [[0, 0], [0.4, 0.3], [1, 1]], mask: {shape: radial}}
  - blur: {radius: 60, mask: {noise: white}}
  - clamp: {min: -100, max: 2000, softness: 40, mask: {shape: linear}}
  - invert: {mask: {height: [2100, 2200]}}
  - craters: {diameter: [300, 900], density: 0.2, depth: 0.1, age: 0.5, mask: {shape: radial}}
  - dunes: {spacing: 700, height: 20, wind: 250, sinuosity: 0.4, mask: {height: [0, 200]}}

palette:
  space: hcl
  hard: false
  shore: 0.3
  stops: [{at: 0, color: "#1b3a5c"}, {at: 0.3, color: "#5fa0a0"}, {at: 0.3, color: "#c8bd90"}, {at: 1, color: "#ffffffff"}]
surfaces:
  - name: rock
    palette: gray_r
    height: [100, 3000]
    slope: [30, 90]
    flow: [0, 0.5]
    sediment: [0, 0.6]
    curvature: [-0.5, 1]
    softness: 0.2
    variation: 0.4
    cover: 0.9
    strata: 0.5
    channel: b
normals: directx

mesh: {max_error: 0.5%, max_triangles: 3000, thorough: true, width: 100, exaggeration: 1.5, base: 2, flat_sea: true, vertex_colors: true, text: true}
preview:
  size: [80, 45]
  view: block
  projection: orthographic
  azimuth: 135
  altitude: 30
  zoom: 1.2
  focus: [4000, 3000]
  sun: {azimuth: 250, altitude: 25}
  haze: 0.2
  exposure: 0.3
  shadows: true
  antialias: 1
  frames: 12
texture: {background: ["#123", "#456789"], opacity: 0.8, distortion: 100, frames: 4, rate: 20, change: 2}
