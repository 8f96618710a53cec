# An emitter and the camera on keyframes, with births by distance that keep some of its velocity.
size: [96, 96]
frames: 30
camera: {center: [[0, [-0.5, 0]], [1, [0.3, 0]]], height: [[0, 3], [1, 4.5]]}
emitters:
  - position: {keys: [[0, [-1.5, -1]], [0.5, [0, 1.2]], [1, [1.5, -1]]], smooth: true}
    rate_over_distance: 12
    inherit_velocity: 0.1
    life: 2
    size: 0.16
test: {frames: [15, 29]}
