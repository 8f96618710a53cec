# A ground slam, seen from above at a slant: a ring races out, tears apart, and throws up shards of light.
size: [320, 192]
reference_height: 192
frames: 20
camera: {center: [0, 0.25], height: 3.2, pitch: $pitch}
params:
  core: "#fffcf0"
  body: "#ffb040"
  rim: "#b84418"
  pitch: {value: 28, min: 10, max: 32, help: "How steeply the camera looks down, in degrees"}
  thickness: {value: 0.6, min: 0.2, max: 1, help: "Of the ring at first, as a share of its radius"}
variants:
  fire: {params.core: "#fff8c8", params.body: "#ff9420", params.rim: "#b81c10"}
  ice: {params.core: "#f4ffff", params.body: "#68d8ff", params.rim: "#2050c8"}
  poison: {params.core: "#f4ffb0", params.body: "#78e020", params.rim: "#40207c"}
x-heat: &heat [[0, transparent], [0.2, $rim], [0.55, $body], [0.9, $core]]
emitters:
  - name: echo                # a thin, slower ring
    bursts: [{count: 1, time: 0.08}]
    life: 0.55
    facing: plane
    size: 3.7
    sprite: {shape: ring, thickness: [0.14, 0.04], falloff: [0.6, 0.3]}
    ramp: *heat
    dissolve: {noise: [9, 1], amount: [[0.2, 0], [1, 1]]}
    over_life: {size: {keys: [0.1, 1], ease: out_cubic}}

  - name: wave
    bursts: [{count: 1}]
    life: 0.62
    facing: plane
    size: 4.9
    sprite: {shape: ring, thickness: {keys: [$thickness, 0.3 * $thickness], ease: out_quad}, falloff: [[0, 0.25], [0.12, 1], [0.35, 0.8], [0.65, 0.45], [1, 0.1]]}
    ramp: *heat
    dissolve: {sweep: [0, 1], noise: [7, 4], roughness: 0.4, softness: 0.3, amount: [0.1, 0.35, 0.65, 1]}
    over_life: {size: {keys: [0.25, 1], ease: out_expo}}

  - name: shards
    bursts: [{count: 20}]
    life: {min: 0.2, max: 0.34}
    shape: {type: ring, radius: 0.25, order: sequence, steps: 20}
    direction: outward
    speed: {min: 9, max: 15}
    velocity: [0, {min: 3, max: 8}, 0]
    forces: [{type: drag, coefficient: 7}]
    primitive: streak
    stretch: 0.12
    sprite: {shape: spike, falloff: [0.3, 1]}
    size: 0.17
    ramp: *heat
    over_life: {size: [1, 0.7, 0]}

  - name: flash
    bursts: [{count: 1}]
    life: 0.17
    sprite: {shape: polygon, sides: 14, inset: 0.62, arc: 180, arc_start: 0, falloff: [0.2, 1, 1]}
    ramp: *heat
    size: 2.4
    height: 3.2
    over_life: {height: [0.6, 1, 0.6, 0.2], width: [0.7, 1, 0.9, 0.3]}

  - name: embers
    bursts: [{count: 22, time: 0.06}]
    life: {min: 0.35, max: 0.6}
    shape: {type: ring, radius: 0.9}
    direction: outward
    speed: {min: 2, max: 7}
    forces: [{type: drag, coefficient: 5}, {type: gravity, acceleration: [0, 5, 0]}]
    sprite: {shape: polygon, sides: 4}
    size: {min: 0.07, max: 0.14}
    over_life: {size: [1, 1, 0], color: [$core, $body, $rim]}
passes:
  - {type: glow, radius: 8, strength: 0.9, color: $rim}
test: {size: [120, 72], frames: [2, 9]}
