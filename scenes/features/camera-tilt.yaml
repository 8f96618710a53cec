# An orthographic camera that looks down and goes round: a square on the ground, and arrows that point where they fly.
frames: 16
camera: {height: 4, center: [0, 0.3], pitch: 30, yaw: [[0, 20], [0.5, 70]]}
test: {size: [64, 64], frames: [8, 15]}
emitters:
  - {name: floor, bursts: [{count: 1}], size: 2.4, sprite: square, color: "#305080", facing: plane}
  - name: arrows
    bursts: [{count: 5}]
    shape: {type: ring, radius: 0.4}
    position: [0, 0.4]
    direction: outward
    speed: 2
    size: 0.8
    align: velocity
    sprite: {texture: arrow.png}
