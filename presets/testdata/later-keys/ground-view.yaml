version: 1
size: 33
extent: 1000
layers: [{noise: perlin}]
preview: {view: ground, position: [600, 400], eye: 2, focus: [950, 80]}
