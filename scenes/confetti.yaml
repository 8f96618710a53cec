# A party popper: paper, stars and streamers shoot up, then tumble and drift down.
size: [256, 256]
reference_height: 256
frames: 48
light: {direction: [0.4, -0.5, -1], ambient: [0.6, 0.6, 0.6], intensity: 0.55}
params:
  colors: ["#ff3c6c", "#ffc820", "#20d0a0", "#30a0ff", "#b060ff", "#ff8030"]
  count: {value: 70, min: 10, max: 300}
  spread: {value: 30, min: 5, max: 30, help: "Degrees each side of straight up"}
x-thrown: &thrown
  position: [0, -1.6]
  planar: true
  spread: $spread
  speed: {min: 7, max: 20}
  life: {min: 1.1, max: 1.58}
  color: {palette: $colors}
  forces:
    - {type: drag, coefficient: 5}
    - {type: gravity, acceleration: [0, -4.5]}
    - {type: wander, strength: 5, frequency: 2}
emitters:
  - name: pop
    bursts: [{count: 7}]
    position: [0, -1.6]
    planar: true
    life: 0.17
    shape: {type: ring, radius: 0.1, arc: 140, arc_start: 30, order: sequence, steps: 7}
    direction: outward
    speed: 5
    align: launch
    sprite: {shape: spike, pivot: [-0.5, 0], taper: [0, 0.5, 1, 0]}
    size: 0.75
    height: 0.13
    color: "#ffd040"
    over_life: {size: [0.8, 1, 0]}

  - name: streamers
    <<: *thrown
    bursts: [{count: $count / 10}]
    speed: {min: 10, max: 16}
    path: {type: spiral, radius: 0.02, end_radius: 0.16, angular_speed: 1300, climb: 0}
    primitive: trail
    trail: {duration: 0.55, points: 48, width: [1, 1, 0.5]}
    sprite: square
    size: 0.05
    over_life: &vanish {size: [[0.8, 1], [1, 0]]}

  - name: paper
    <<: *thrown
    bursts: [{count: $count}]
    sprite: square
    size: {min: 0.16, max: 0.24}
    height: 0.13
    tumble: {min: 400, max: 900}
    lit: {shadow: 0}
    over_life: *vanish

  - name: stars
    <<: *thrown
    bursts: [{count: $count / 7}]
    sprite: {shape: polygon, sides: 5, inset: 0.42}
    size: 0.27
    tumble: {min: 200, max: 500}
    lit: {shadow: 0}
    over_life: *vanish
test: {size: [96, 96], frames: [4, 24]}
