# A halo round the bright particles only, on a transparent background.
size: [96, 96]
frames: 30
hdr: {bloom: {strength: 1.2, radius: 0.1, threshold: 0.7}}
emitters:
  - bursts: [{count: 1}]
    life: 2
    position: [-0.9, 0.6]
    size: 0.35
    sprite: disc
    color: "#ff8030"
    intensity: 14
    blend: additive
  - bursts: [{count: 1}]
    life: 2
    position: [0.9, 0.9]
    size: 0.3
    sprite: square
    color: "#3060ff"
    intensity: 6
    blend: additive
  - bursts: [{count: 1}]
    life: 2
    position: [0.6, -1]
    size: 0.6
    sprite: disc
    color: "#30c060"
  - {bursts: [{count: 1}], life: 2, position: [-1, -1.2], size: 0.25, sprite: disc, color: "#00ff00", intensity: 5}
test: {frames: [29]}
