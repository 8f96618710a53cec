# Streaks of rain, with a splash and a ripple born at each collision.
warmup: 2
background: "#111722"
camera: {type: perspective, position: [0, 2.3, 7], target: [0, 1.1, 0], fov: 45}
light: {direction: [0, -1, 0], color: "#a9c0e0", intensity: 0.6}
emitters:
  - name: ripples
    life: {min: 0.4, max: 0.7}
    position: [0, 0.01, 0]
    facing: plane             # flat on the ground
    sprite: ring
    size: {min: 0.35, max: 0.65}
    color: "#a9c4e2"
    over_life: {size: [0.1, 0.7, 1], opacity: [0.8, 0.25, 0]}

  - name: drops
    rate: 1500
    life: 2
    position: [-1.2, 6.5, -1.5]
    shape: {type: box, size: [15, 1, 14]}
    velocity: [{mean: 1.7, variance: 0.15}, {min: -11, max: -8.5}, 0]
    colliders:
      - {type: plane, response: die, draw: solid, color: "#33435a", extent: 13}
    sub_emitters:
      - {emitter: splashes, when: collision, count: {min: 3, max: 6}}
      - {emitter: ripples, when: collision, probability: 0.45}
    primitive: streak
    stretch: 0.055
    size: {min: 0.014, max: 0.028}
    color: "#c4d8f0"
    opacity: {min: 0.5, max: 1}

  - name: splashes
    life: {min: 0.15, max: 0.32}
    speed: {min: 0.9, max: 1.8}
    spread: 42
    forces: [gravity]
    primitive: streak
    stretch: 0.02
    size: 0.03
    color: "#d4e4f8"
    over_life: {opacity: [1, 0.8, 0]}
test: {size: [192, 192]}
