# A box, a sphere, a hemisphere and a cone, by volume and by surface.
size: [96, 96]
frames: 30
camera: {type: perspective, position: [2, 2.5, 4.5], target: [0, 0, 0]}
emitters:
  - &solid
    bursts: [{count: 500}]
    size: 0.06
    position: [-1, 0.9]
    shape: {type: box, size: 1, surface: true}
  - <<: *solid
    position: [1, 0.9]
    shape: {type: sphere, radius: 0.7, surface: true}
    color: orange
  - <<: *solid
    position: [-1, -1.2]
    shape: {type: hemisphere, radius: 0.7}
    color: cyan
  - <<: *solid
    position: [1, -1.4]
    shape: {type: cone, radius: 0.6, height: 1.1}
    color: yellow
test: {frames: [29]}
