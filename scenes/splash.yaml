# Something falls into water: a crown, a jet and drops, all merged into one liquid, and ripples.
size: [256, 256]
reference_height: 256
frames: 27
camera: {center: [0, 1.15], height: 4, pitch: 18}
params:
  water: "#50c0f8"
  deep: "#1c58b8"
  force: {value: 1, min: 0.5, max: 1.1, help: "Multiplies how fast the water is thrown"}
  drops: {value: 18, min: 0, max: 50}
variants:
  blood: {params.water: "#d82030", params.deep: "#580818"}
  slime: {params.water: "#88e030", params.deep: "#206030"}
  lava: {params.water: "#ffa020", params.deep: "#a01c10"}
x-water: &water
  color: $water
  forces: [{type: gravity, acceleration: [0, -16, 0]}]
  colliders: [{type: plane, point: [0, -0.05, 0], response: die}]
emitters:
  - name: ripples
    bursts: [{count: 1, interval: 0.2, times: 2}]
    life: 0.66
    facing: plane
    size: 3.7
    sprite: {shape: ring, thickness: [0.6, 0.2, 0.12, 0.06]}
    color: $water
    dissolve: {noise: [7, 1], amount: [[0.35, 0], [1, 1]]}
    over_life: {size: {keys: [0.3, 1], ease: out_cubic}}

  - name: crown               # each trail is one finger: a round tip, a thin neck and a wide foot
    <<: *water
    bursts: [{count: 6}]
    life: {min: 0.4, max: 0.48}
    position: [0, -1.4]
    planar: true
    shape: {type: ring, radius: 1.55, arc: 38, arc_start: 71, order: sequence, steps: 6}
    direction: outward
    spread: 2
    speed: {min: 5.6 * $force, max: 7.2 * $force}
    primitive: trail
    trail: {points: 20, width: {keys: [[0, 0.35], [0.25, 0.22], [1, 1]], smooth: true}}
    size: 0.95
    over_life: {size: {keys: [1, 0], ease: in_cubic}}
    sub_emitters: [{emitter: tips, when: birth, inherit: {velocity: 1}}]

  - name: tips                # the drop that is left of each finger
    <<: *water
    life: {min: 0.5, max: 0.6}
    size: {min: 0.4, max: 0.55}
    over_life: {size: [0.8, 1, 0.8, 0.1]}

  - name: jet
    <<: *water
    start: 0.12
    duration: 0.25
    rate: 50
    life: {min: 0.42, max: 0.52}
    speed: {min: 6 * $force, max: 9.4 * $force}
    spread: 4
    size: {min: 0.5, max: 0.7}
    over_life: {size: [1.3, 0.8, 0.6, 0]}

  - name: spray
    <<: *water
    bursts: [{count: $drops}]
    life: {min: 0.45, max: 0.65}
    shape: {type: ring, radius: 0.4}
    spread: 12
    lean: outward
    speed: {min: 6 * $force, max: 9 * $force}
    size: {min: 0.2, max: 0.35}
    over_life: {size: [1, 0.9, 0.2]}
passes:
  - {type: threshold, level: 0.4}
  - {type: shade, bands: 3, highlight: 0.35, shadow: "#80a0e0", radius: 3}
  - {type: outline, width: 1.5, color: $deep}
test: {size: [96, 96], frames: [6, 16]}
