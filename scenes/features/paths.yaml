# An orbit that closes in, and a spiral round a turning axis.
size: [96, 96]
frames: 30
emitters:
  - rate: 100
    size: 0.1
    position: [-0.9, 0]
    path: {type: orbit, radius: 1, end_radius: 0.1, angle: 0, angular_speed: 720}
  - rate: 100
    size: 0.1
    position: [1.1, -1.7]
    color: orange
    path: {type: spiral, axis: [0.2, 1], precession: 200, radius: 0.5, radius_over_life: [0.2, 1], angle: 0, angular_speed: 1000, climb: 3.2}
test: {frames: [29]}
