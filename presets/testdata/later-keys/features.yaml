# Keys that version 1 has gained since every-key.yaml was frozen.
version: 1
extent: 1000

layers:
  - {path: [[100, 200], [500, 150], [900, 300]], radius: 250}
  - {area: [[0, 0], [400, 0], [300, 350]]}

features:
  - river: {name: brook, through: [[0, 700], [500, 560], [1000, 640]], width: 8, depth: 1.2, wander: 0.3}
  - river: {through: [[0, 900], [1000, 950]], dry: true}
  - lake: {name: tarn, center: [250, 250], radius: 60, depth: 5, level: 40, roughness: 0.2}
  - lake: {area: [[50, 850], [150, 850], [100, 950]]}
  - pad: {name: village, center: [600, 400], radius: 50, height: 42, bank: 25}
  - pad: {area: [[700, 100], [750, 100], [750, 150], [700, 150]]}
  - road: {name: lane, through: [[600, 400], [950, 80]], width: 5, grade: 10, bank: 40}
  - road: {through: [[100, 400], [400, 400], [250, 550]], closed: true, route: exact, radius: 40}
  - stamp:
      {name: butte, file: butte.raw, encoding: r16, samples: 65, center: [800, 800], width: 300, height: 60,
       rotation: 30, softness: 0.2, replace: true}
