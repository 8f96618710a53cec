# A gun's muzzle flash, firing to the right: three frames of flame, then sparks and a puff of smoke.
size: [256, 160]
reference_height: 160
frames: 14
camera: {center: [1.75, 0], height: 2.6}
supersample: 2                # smooths the bands of the ramp
params:
  core: "#fffce0"
  body: "#ffc030"
  rim: "#e84814"
  length: {value: 3.2, min: 1, max: 3.5, help: "Of the main tongue of flame"}
  smoke: {value: 7, min: 0, max: 20, help: "How many puffs"}
x-heat: &heat [[0, $rim], [0.2, $rim], [0.27, $body], [0.5, $body], [0.57, $core]]
emitters:
  - name: smoke
    bursts: [{count: $smoke, time: 0.06}]
    life: {min: 0.26, max: 0.4}
    planar: true
    shape: {type: line, from: [0.2, 0], to: [2.2, 0], order: sequence, steps: $smoke + 1}
    direction: [1, 0]
    spread: 50
    speed: {min: 1, max: 4}
    forces: [{type: drag, coefficient: 7}, {type: gravity, acceleration: [0, 7]}]
    sprite: disc
    color: "#c8c0c4"
    size: {min: 0.3, max: 0.75}
    over_life: {size: {keys: [[0, 0.5], [0.3, 1], [1, 0]], ease: [out_quad, in_quad]}}
    passes: [{type: shade, bands: 2}, {type: adjust, opacity: 0.8}]

  - name: side-flames
    bursts: [{count: 2}]
    life: 0.11
    planar: true
    shape: {type: ring, radius: 0.05, arc: 130, arc_start: -65, order: sequence, steps: 2}
    direction: outward
    speed: 2
    align: launch
    sprite: &tongue {shape: spike, pivot: [-0.5, 0], taper: {keys: [[0, 0.1], [0.28, 1], [1, 0]], ease: [out_sine, out_sine]}, falloff: [0, 1]}
    size: 0.95
    height: 0.42
    ramp: *heat
    dissolve: {sweep: [1, 0], noise: 2, amount: [0, 0.15, 1]}

  - name: licks               # short tongues that roughen the main one
    bursts: [{count: 4}]
    life: 0.12
    planar: true
    shape: {type: ring, radius: 0.12, arc: 46, arc_start: -23, order: sequence, steps: 4}
    direction: outward
    spread: 4
    speed: 3
    align: launch
    sprite: *tongue
    size: {min: 0.45 * $length, max: 0.65 * $length}
    height: 0.5
    ramp: *heat
    dissolve: {sweep: [1, 0], noise: 2, amount: [0, 0.15, 1]}

  - name: flame
    bursts: [{count: 1}]
    life: 0.15
    sprite: *tongue
    size: $length
    height: 1
    ramp: *heat
    dissolve: {sweep: [1, 0], noise: [3, 4], roughness: 0.4, softness: 0.15, amount: [0, 0.05, 0.5, 1]}
    over_life: {width: {keys: [0.7, 1.1], ease: out_expo}, height: [1, 1.1, 0.7]}

  - name: sparks
    bursts: [{count: 10}]
    life: {min: 0.15, max: 0.3}
    planar: true
    direction: [1, 0]
    spread: 18
    speed: {min: 10, max: 24}
    forces: [{type: drag, coefficient: 6}]
    primitive: streak
    stretch: 0.03
    sprite: spike
    size: 0.08
    over_life: {size: [1, 1, 0.2], color: [$core, $body, $rim]}
passes:
  - {type: glow, radius: 12, strength: 3, threshold: 0.75, color: $rim}
test: {size: [128, 80], frames: [1, 5]}
