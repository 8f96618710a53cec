# A blow landing: a star of light, needles that fly out, and a ring that breaks up.
size: [192, 192]
reference_height: 192
frames: 12
supersample: 2                # smooths the bands of the ramp
params:
  core: "#ffffff"
  body: "#ffd038"
  rim: "#e8481c"
  needles: {value: 9, min: 3, max: 24}
  sparks: {value: 14, min: 0, max: 60}
variants:
  fire: {params.core: "#fff8c8", params.body: "#ff9420", params.rim: "#b81c10"}
  ice: {params.core: "#f4ffff", params.body: "#68d8ff", params.rim: "#2050c8"}
  poison: {params.core: "#f4ffb0", params.body: "#78e020", params.rim: "#40207c"}
x-heat: &heat [[0, $rim], [0.2, $rim], [0.25, $body], [0.5, $body], [0.55, $core]]
emitters:
  - name: ring
    bursts: [{count: 1, time: 0.03}]
    life: 0.33
    size: 3
    sprite: {shape: ring, thickness: {keys: [0.3, 0.06], ease: out_cubic}, falloff: [0.45, 0]}
    ramp: *heat
    dissolve: {noise: [6, 1], amount: {keys: [0.3, 1], ease: out_sine}}
    over_life: {size: {keys: [0.5, 1], ease: out_quart}}

  - name: needles
    bursts: [{count: $needles}]
    life: {min: 0.2, max: 0.3}
    planar: true
    shape: {type: ring, radius: 0.1, order: sequence, steps: $needles}
    direction: outward
    spread: 25
    speed: {min: 5, max: 12}
    forces: [{type: drag, coefficient: 9}]
    align: launch
    sprite: {shape: spike, pivot: [-0.4, 0], taper: [0, 1, 0.5, 0], falloff: [0, 1]}
    size: {min: 0.8, max: 1.6}
    height: {min: 0.2, max: 0.4}
    ramp: *heat
    over_life: {width: [0.8, 1, 0.55, 0.25], height: [1, 0.6, 0.3, 0]}

  - name: burst
    bursts: [{count: 1}]
    life: 0.2
    rotation: 10
    size: 2.2
    sprite: {shape: polygon, sides: 7, inset: 0.42, falloff: [0, 1, 1]}
    ramp: *heat
    dissolve: {noise: 2, pattern: bubbles, amount: [[0.4, 0], [1, 1]]}
    over_life: {size: {keys: [[0, 0.75], [0.17, 1], [1, 0.5]], ease: out_quad}}

  - name: glint               # one long slanted gleam gives the blow a direction
    bursts: [{count: 1}]
    life: 0.17
    rotation: 35
    size: 4.2
    height: 2.4
    sprite: {shape: polygon, sides: 4, inset: 0.74, falloff: [0.15, 1, 1]}
    ramp: *heat
    over_life: {width: [0.7, 1, 1, 0.95, 0.9], height: [0.9, 1, 0.5, 0.2, 0]}

  - name: sparks
    bursts: [{count: $sparks, time: 0.03}]
    life: {min: 0.22, max: 0.37}
    planar: true
    direction: all
    speed: {min: 7, max: 12}
    forces: [{type: drag, coefficient: 6}, {type: gravity, acceleration: [0, -4]}]
    sprite: {shape: polygon, sides: 4}
    size: {min: 0.12, max: 0.22}
    over_life: {size: [1, 0.9, 0], color: [$core, $body, $rim]}
passes:
  - {type: glow, radius: 10, strength: 0.8, color: $rim}
test: {size: [96, 96], frames: [1, 5]}
