# A magic circle that turns and swells in a loop: runes that lie on it, and stateless motes that fall to its middle.
size: [96, 96]
frames: 30
loop: true
camera: {type: perspective, position: [0, 3.5, 4], target: [0, 0, 0]}
emitters:
  - name: runes
    space: local
    transform: &turn
      rotation: [[0, 0], [1, 360]]
      axis: [0, 1, 0]
      scale: {keys: [[0, 1], [0.5, 1.2], [1, 1]], ease: in_out_sine}
    shape: {type: ring, radius: 1.3, order: sequence, steps: 6}
    pool: {count: 6}
    size: 0.7
    sprite: {texture: arrow.png}
    facing: plane
  - name: motes
    space: local
    stateless: true
    transform: *turn
    offset: [1, 0, 0]
    rate: 20
    velocity: [0, 1.2, 0]
    forces: [{type: gravity, acceleration: [-2, 0, 0]}]
    size: 0.2
    color: violet
test: {frames: [4, 11]}
