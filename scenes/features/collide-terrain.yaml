# Height fields from an image and from noise.
size: [96, 96]
frames: 30
camera: {type: perspective, position: [2, 2.5, 4.5], target: [0, 0, 0]}
emitters:
  - &dust
    bursts: [{count: 250}]
    life: 2
    size: 0.1
    color: orange
    position: [-1.1, 1.2]
    shape: {type: disc, radius: 0.7}
    forces: [gravity]
    colliders: [{type: height_field, image: hill.png, center: [-1.1, -0.5], size: [2, 0.9, 2], friction: 0.8, margin: 0.04, draw: solid}]
  - <<: *dust
    position: [1.1, 1.2]
    color: cyan
    colliders: [{type: height_field, noise: {scale: 0.8}, center: [1.1, -0.5], size: [2, 0.7, 2], response: stick, margin: 0.04, draw: solid}]
test: {frames: [29]}
