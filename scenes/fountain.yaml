# Water that leaves round a ring in order, sorted far to near.
# After Media Design School's billboarding lecture.
warmup: 2.5
camera: {type: perspective, position: [0, 0.75, 1.9], target: [0, 0.33, 0], fov: 40}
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
      - {type: gravity, acceleration: [0, -3.4, 0]}
    size: 0.2
    color: "#7badcb"
    sort: distance
test: {size: [256, 256]}
