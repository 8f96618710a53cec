# Water that leaves round a ring in order, sorted far to near.
# After Media Design School's billboarding lecture.
warmup: 2.5
camera: {type: perspective, position: [0, 3.8, 9.2], target: [0, 1.55, 0], fov: 36}
light: {direction: [1.5, -2, -0.6], intensity: 0.95, ambient: "#8c96ac"}
emitters:
  - name: water
    pool: {count: 4000, redraw: true}
    delay: {min: 0, max: 1.125}
    life: {min: 0.125, max: 1.125}
    # Particle i heads for the angle 0.0167 i radians: 376.24 births a turn.
    shape: {type: ring, radius: 0, axis: [0, -1, 0], order: sequence, steps: 376.24}
    direction: outward
    speed: 0.25
    velocity: [{mean: 0, variance: 0.125}, {mean: 2, variance: 0.125}, {mean: 0, variance: 0.125}]
    forces:
      - {type: gravity, acceleration: [0, -4.4, 0]}
    colliders:
      - {type: plane, response: die}
    sub_emitters:
      - {emitter: ripples, when: collision, probability: 0.3}
    size: 0.2
    rotation: {min: 0, max: 360}
    sprite: spark
    color: {mean: "#7badcb", variance: [0.03, 0.03, 0.03]}
    opacity: {min: 0.2, max: 0.7}
    over_life:
      speed: 7.5              # the lecture's speeds are per frame; this turns them into seconds
      size: [1, 0.8, 0.45]
    lit: {shadow: 0.5}
    sort: distance

  - name: ripples             # has no rate of its own: the water gives birth to it
    life: 0.9
    facing: plane
    sprite: ring
    size: {min: 0.4, max: 0.8}
    color: "#a9cfe6"
    over_life: {size: [0.1, 0.7, 1], opacity: [0.55, 0.15, 0]}
test: {size: [192, 192]}
