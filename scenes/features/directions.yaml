# Cones by solid angle and by angle; outward, around and all ways; and a velocity varied on each axis.
size: [96, 96]
frames: 30
emitters:
  - &jet
    bursts: [{count: 80}]
    size: 0.08
    speed: 0.5
    position: [-1.3, 0.8]
    spread: 50
  - <<: *jet
    position: [0, 0.8]
    spread_by: angle
    lean: outward
    shape: {type: disc, radius: 0.1}
  - <<: *jet
    position: [1.3, 1]
    spread: 0
    direction: all
  - <<: *jet
    position: [-1.3, -1]
    spread: 0
    speed: 0.3
    direction: outward
    planar: true
    shape: {type: rectangle, size: 0.5, surface: true}
  - <<: *jet
    position: [0, -1]
    spread: 0
    speed: {min: 0, max: 0.5}
    direction: around
    planar: true
    shape: {type: ring, radius: 0.3, order: sequence, steps: 5}
  - <<: *jet
    position: [1.3, -1]
    speed: 0
    velocity: [{mean: 0, variance: 0.2}, {min: -0.7, max: 0.7}]
test: {frames: [29]}
