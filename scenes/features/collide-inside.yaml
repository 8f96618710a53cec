# Particles kept inside a sphere and a box.
size: [96, 96]
frames: 30
emitters:
  - &kept
    bursts: [{count: 120}]
    life: 2
    size: 0.1
    planar: true
    direction: all
    speed: {min: 1, max: 6}
    forces: [gravity]
    position: [-1, 0]
    colliders: [{type: sphere, center: [-1, 0], radius: 0.85, inside: true, restitution: 0.7}]
  - <<: *kept
    position: [1, 0]
    color: orange
    colliders: [{type: box, center: [1, 0], size: [1.5, 2.5], inside: true, restitution: 0.7}]
test: {frames: [29]}
