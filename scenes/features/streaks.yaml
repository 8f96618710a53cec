# Streaks along the velocity.
size: [96, 96]
frames: 30
camera: {type: perspective, position: [2, 2.5, 4.5], target: [0, 0, 0]}
emitters:
  - rate: 40
    position: [0, -1]
    speed: 6
    spread: 35
    forces: [gravity]
    primitive: streak
    stretch: 0.12
    size: 0.2
    sprite: {texture: arrow.png}
test: {frames: [29]}
