# Textures seen from close by. Where four tiles meet, each seam is blended over one texel. A dissolve takes the black of
# its texture first, and at amount 1 leaves nothing, not even the white.
size: [144, 48]
frames: 30
camera: {height: 2}
x-one: &one {bursts: [{count: 1}], life: 2, size: 1.8, sprite: square}
emitters:
  - {<<: *one, position: [-2, 0], sprite: {texture: backdrop.png, tiles: [0.1, 0.1]}, scroll: [0.05, 0.05]}
  - {<<: *one, dissolve: {texture: letter.png, amount: 0.9}}
  - {<<: *one, position: [2, 0], dissolve: {texture: letter.png, amount: 1}}
test: {frames: [29]}
