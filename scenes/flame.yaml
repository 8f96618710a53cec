# 50,000 faint quads, each playing an 8 x 8 flipbook, that widen and then close.
# After L. Buratti and A. Piscitello (2014).
warmup: 5
hdr: {bloom: {strength: 0.2, radius: 0.04}}
camera: {type: perspective, position: [0, 2.7, 8.4], target: [0, 2.7, 0], fov: 43}
emitters:
  - name: flame
    rate: 10000
    life: 5
    shape: {type: sphere, radius: 0.16}
    speed: {mean: 0.92, variance: 0.14}
    spread: 17
    forces:
      - {type: kick, at: 0.5, multiply: [-1, 1, -1]}       # once, at half its life
      - {type: curl, strength: 0.42, scale: 0.9, frequency: 0.5, over_life: [0, 0.7, 1.6]}
    size: {mean: 0.2, variance: 0.04}
    rotation: {min: -25, max: 25}
    sprite: flame             # from a spark at the top left to spent flame at the bottom right
    opacity: 0.04
    over_life:
      color: [[0, "#3050ff"], [0.07, "#8080ff"], [0.17, "#ffe0b0"], [1, "#ffb070"]]
      opacity: [[0, 0.8], [0.25, 1], [0.7, 1.3], [1, 0]]
    blend: additive
test: {size: [160, 160], frames: [29, 59]}
