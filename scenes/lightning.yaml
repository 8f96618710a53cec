# A bolt from the sky: it strikes, flickers twice, and leaves arcs crackling over the ground.
size: [192, 256]
reference_height: 256
frames: 18
camera: {center: [0, 1.85], height: 4.8}
params:
  core: "#ffffff"
  body: "#88a8ff"
  rim: "#5038e0"
  jitter: {value: 0.24, min: 0, max: 0.35, help: "How jagged the bolt is"}
  forks: {value: 4, min: 0, max: 10}
variants:
  fire: {params.core: "#fff8c8", params.body: "#ff9420", params.rim: "#b81c10"}
  ice: {params.core: "#f4ffff", params.body: "#68d8ff", params.rim: "#2050c8"}
  poison: {params.core: "#f4ffb0", params.body: "#78e020", params.rim: "#40207c"}
emitters:
  - name: scorch              # a ring that runs out over the ground
    bursts: [{count: 1, time: 0.03}]
    life: 0.5
    size: 3.1
    height: 0.8
    sprite: {shape: ring, thickness: {keys: [0.8, 0.12], ease: out_cubic}, falloff: [1, 0]}
    ramp: [transparent, $rim, $body, $core]
    dissolve: {noise: [8, 2], softness: 0.3, amount: [[0.2, 0], [1, 1]]}
    over_life: {size: {keys: [0.25, 1], ease: out_quart}}

  - name: bolt
    bursts: [{count: 1}]
    life: 0.5
    position: [0, 4.05]
    primitive: beam
    beam:
      to: [0, -4.05]
      reach: [[0, 0.55], [0.07, 1]]
      jitter: $jitter
      detail: 5
      redraw: 8
      forks: $forks
      fork_length: {min: 0.3, max: 0.5}
      width: [0.15, 0.8, 1, 1.1]
      core: {width: 0.36, color: $core}
    size: 0.85
    color: $rim
    over_life: {size: [[0, 0.5], [0.08, 1.25], [0.24, 0.55], [0.32, 1], [0.56, 0.4], [0.64, 0.6], [1, 0.15]]}
    dissolve: {noise: [9, 1], sweep: [1, 0], roughness: 0.7, amount: [[0.65, 0], [1, 1]]}

  - name: flash
    bursts: [{count: 1, time: 0.03}]
    life: 0.24
    sprite: {shape: polygon, sides: 12, inset: 0.6, arc: 180, arc_start: 0, falloff: [0, 1]}
    ramp: [$rim, $body, $core, $core]
    size: 2.6
    height: 2
    over_life: {size: [1, 0.55, 0.7, 0.3, 0]}

  - name: arcs
    start: 0.04
    duration: 0.42
    rate: 45
    rate_over_time: [[0, 1.4], [0.42, 0.4]]
    life: 0.1
    planar: true
    shape: {type: line, from: [-0.5, 0], to: [0.5, 0]}
    spread: 90
    primitive: beam
    beam: {length: {min: 0.4, max: 1}, jitter: 0.5, detail: 3, redraw: 30, width: [1, 0.2], core: {width: 0.35, color: $core}}
    size: 0.2
    color: $rim

  - name: sparks
    bursts: [{count: 16, time: 0.03}]
    life: {min: 0.3, max: 0.55}
    planar: true
    spread: 60
    speed: {min: 3, max: 7}
    forces: [{type: drag, coefficient: 3.5}, {type: gravity, acceleration: [0, -8]}]
    primitive: streak
    stretch: 0.03
    sprite: disc
    size: 0.06
    over_life: {size: [1, 1, 0], color: [$core, $body, $rim]}
passes:
  - {type: glow, radius: 10, strength: 0.7, color: $rim}
test: {size: [72, 96], frames: [1, 8]}
