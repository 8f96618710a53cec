# Pixelate, outline and palette on the whole scene, with a palette from a file.
size: [130, 98]
frames: 1
warmup: 1
background: transparent
camera: {height: 4.5}
emitters:
  - {name: ground, bursts: [{count: 1}], life: 3, position: [2.6, -2.1], size: 2, sprite: disc, color: "#b83420"}
  - name: smoke
    position: [1.2, 0.4]
    bursts: [{count: 9}]
    life: 3
    direction: all
    speed: {min: 0.3, max: 1.1}
    size: 2
    color: "#9888a8"
    passes: [{type: pixelate, size: 3}, {type: threshold}, {type: shade}]
  - name: fire
    position: [-1.4, -1.2]
    rate: 40
    life: 1
    direction: 90
    spread: 12
    speed: {min: 1.5, max: 3}
    size: 2
    over_life: {size: [1, 0.2]}
    color: "#ff6020"
    opacity: 0.6
    blend: additive
passes:
  - {type: pixelate, size: 3}
  - {type: outline}
  - {type: palette, file: embers.hex, dither: true}
