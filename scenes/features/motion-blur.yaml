# Motion blur over three quarters of a frame.
size: [96, 96]
frames: 30
motion_blur: {shutter: 270, samples: 16}
emitters:
  - bursts: [{count: 3}]
    life: 2
    size: 0.5
    sprite: disc
    path: {type: orbit, radius: {min: 0.4, max: 1.6}, angular_speed: 1800}
test: {frames: [29]}
