material_size: 512
surfaces:
  - {name: cliff, material: sandstone}
  - {name: lawn, material: {color: tile.png, normal: tile.png, height: tile.png, roughness: tile.png, tile: 3}}
paint:
  - {name: cliff, material: rock}
