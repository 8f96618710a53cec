# Rock breaking: lit chunks tumble, bounce and settle in a ring of dust.
size: [256, 192]
reference_height: 192
frames: 36
supersample: 2
camera: {center: [0, 1], height: 3.8, pitch: 16}
light: {direction: [1, -1.6, -0.9], color: "#fff0d8", intensity: 0.95, ambient: "#706880"}
params:
  rock: "#a89888"
  dust: "#dccab0"
  shade: "#a08c84"
  chunks: {value: 9, min: 1, max: 30}
  size: {value: 1, min: 0.4, max: 1.8, help: "Multiplies the pieces' sizes"}
  mesh: rock
variants:
  ice: {params.rock: "#80d8ff", params.dust: "#f0fcff", params.shade: "#98c0e0", params.mesh: shard, params.size: 1.7}
  wood: {params.rock: "#b87838", params.dust: "#d8b888", params.mesh: shard, params.size: 1.7}
x-thrown: &thrown
  position: [0, 0.25, 0]
  direction: outward
  life: {min: 0.95, max: 1.19}
  forces: [{type: gravity, acceleration: [0, -20, 0]}, {type: drag, coefficient: 0.9}]
  colliders: [{type: plane, restitution: 0.35, friction: 0.5, margin: 0.08}]
  primitive: mesh
  mesh: $mesh
  lit: {shadow: 0}
  color: $rock
  over_life: {size: {keys: [[0.8, 1], [1, 0]], ease: in_quad}}
emitters:
  - name: dust
    bursts: [{count: 14}]
    life: {min: 0.4, max: 0.7}
    position: [0, 0.15, 0]
    shape: {type: ring, radius: 0.3, order: sequence, steps: 14}
    direction: outward
    speed: {min: 4, max: 8}
    forces: [{type: drag, coefficient: 6}, {type: gravity, acceleration: [0, 2.5, 0]}]
    primitive: mesh
    mesh: {segments: 20}
    size: {min: 0.4, max: 0.8}
    ramp: [[0.55, $shade], [0.57, $dust]]    # two flat tones
    over_life: {size: {keys: [[0, 0.5], [0.2, 1], [1, 0]], ease: [out_cubic, in_quad]}}

  - name: chunks
    <<: *thrown
    bursts: [{count: $chunks}]
    shape: {type: ring, radius: 0.25, order: sequence, steps: 2.62}
    speed: {min: 1, max: 3.2}
    velocity: [0, {min: 5, max: 10}, 0]
    size: {min: 0.4 * $size, max: 0.75 * $size}
    tumble: {min: 150, max: 400}

  - name: grit
    <<: *thrown
    bursts: [{count: 2.5 * $chunks}]
    shape: {type: ring, radius: 0.25}
    speed: {min: 1, max: 3.3}
    velocity: [0, {min: 3, max: 10.5}, 0]
    size: {min: 0.1 * $size, max: 0.22 * $size}
    tumble: {min: 200, max: 700}
test: {frames: [5, 12]}
