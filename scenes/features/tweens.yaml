# Size, angle and colour that go to second draws; a turning heading; sprites that follow it; lives that lengthen.
size: [96, 96]
frames: 30
emitters:
  - rate: 9
    position: [-1.7, 1.3]
    offset: [0, {min: -0.2, max: 0.2}]
    direction: 0
    speed: 3.4
    size: 0.1
    sprite: square
    tween:
      size: {to: {min: 0.2, max: 0.5}}
      rotation: {to: {mean: 0, variance: 90}}
      color: {to: {palette: [orange, cyan]}}
  - rate: 12
    life: 2
    life_over_time: [[0, 0.5], [1, 0.6]]
    position: [-0.6, -1.6]
    direction: 0
    speed: 5
    size: 0.4
    sprite: {texture: arrow.png}
    align: launch
    tween: {turn: 300, speed: 0.7}
  - rate: 8
    position: [0.6, -1.7]
    velocity: [1.2, 6]
    forces: [{type: gravity, acceleration: [0, -11]}]
    size: 0.4
    sprite: {texture: arrow.png}
    align: velocity
test: {frames: [29]}
