# Surfaces that select places, changes to surfaces, and scatter.
extent: 1000
elevation: [-10, 120]
features:
  - pad: {name: green, center: [500, 500]}

surfaces:
  - name: heath
    altitude: [0.5, 1]
    belt: true
    mask: {shape: radial}
    feature: green
    distance: [5, 200]
    water: [20, 10000]

paint:
  - {name: heath, altitude: [0.4, 1]}
  - name: marsh
    palette: ["#3d4a2c", "#56603a"]
    height: [0, 15]
    slope: [0, 6]
    flow: [0.2, 1]
    sediment: [0.3, 1]
    curvature: [-1, 0.2]
    mask: {noise: perlin, scale: 200}
    feature: pad
    distance: [10, 400]
    water: [0, 40]
    softness: 0.6
    variation: 0.8
    cover: 0.7
    strata: 0.1
    channel: b

scatter:
  - name: thorn
    form: bush
    spacing: 4
    size: [1, 3]
    surface: heath
    height: [10, 110]
    slope: [0, 30]
    flow: [0, 0.8]
    sediment: [0, 0.9]
    curvature: [-0.5, 1]
    mask: {shape: linear}
    feature: green
    distance: [8, 150]
    water: [5, 10000]
    softness: 0.5
    variation: 0.4
    cover: 0.8
    clumps: 0.7
    list: true
