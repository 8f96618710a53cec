# A sword's slash: a crescent that snaps round, then tears into streaks.
size: [256, 256]
reference_height: 256
frames: 14
params:
  core: "#ffffff"
  body: "#8fb4ff"
  rim: "#4030b0"
  thickness: {value: 0.55, min: 0.15, max: 0.8, help: "Of the blade's path, as a share of its radius"}
  sparks: {value: 14, min: 0, max: 60}
variants:
  fire: {params.core: "#fff8c8", params.body: "#ff9420", params.rim: "#b81c10"}
  ice: {params.core: "#f4ffff", params.body: "#68d8ff", params.rim: "#2050c8"}
  poison: {params.core: "#f4ffb0", params.body: "#78e020", params.rim: "#40207c"}
emitters:
  - name: wake                # a darker, wider crescent that lingers behind the blade
    bursts: [{count: 1}]
    life: 0.46
    position: &hilt [-0.2, 0]
    size: 3.1
    sprite:
      shape: ring
      mirror: y               # an arc runs counter-clockwise, and this cut falls
      arc: {keys: [85, 250], ease: out_expo}
      arc_start: {keys: [-135, -105], ease: out_cubic}
      thickness: [[0, 0.4 * $thickness], [0.2, 0.11 + 1.1 * $thickness]]
      taper: &crescent {keys: [[0, 0], [0.68, 1], [1, 0]], ease: [in_out_sine, in_quad]}
    color: $rim
    opacity: 0.85
    dissolve: {sweep: [1, -0.6], noise: [2, 7], roughness: 0.55, amount: [0.15, 0.45, 0.75, 1]}
    over_life: {size: {keys: [0.97, 1.06], ease: out_cubic}}

  - name: blade
    bursts: [{count: 1}]
    life: 0.4
    position: *hilt
    size: 3.1
    sprite:
      shape: ring
      mirror: y
      arc: {keys: [100, 255], ease: out_expo}
      arc_start: {keys: [-135, -105], ease: out_cubic}
      thickness: [[0, 0.3 * $thickness], [0.2, $thickness], [1, 0.6 * $thickness]]
      taper: *crescent
      falloff: [[0, 0.4], [0.08, 1], [0.33, 0.9], [0.66, 0.5], [1, 0.2]]
    ramp: [[0, $rim], [0.3, $body], [0.6, $body], [0.85, $core]]
    dissolve: {sweep: [1, 0.5], noise: [2, 6], roughness: 0.4, softness: 0.25, amount: [[0.1, 0], [1, 1]]}
    over_life: {size: {keys: [0.97, 1.06], ease: out_cubic}}

  - name: sparks              # thrown off the blade's tip, as the emitter swings with it
    rate: $sparks / 0.16
    start: 0.03
    duration: 0.16
    position: *hilt
    transform: {rotation: {keys: [[0, 85], [0.22, -100]], ease: out_quad}}
    offset: [{min: 1.5, max: 1.75}, 0]
    planar: true
    direction: [0.1, -1]
    spread: 12
    speed: {min: 2, max: 6}
    life: {min: 0.2, max: 0.3}
    forces: [{type: drag, coefficient: 7}]
    align: velocity
    sprite: {shape: polygon, sides: 4}
    size: {min: 0.25, max: 0.5}
    height: 0.09
    over_life: {size: [1, 0.8, 0], color: [$core, $body, $body]}
passes:
  - {type: glow, radius: 12, strength: 0.9, color: $rim}
test: {size: [96, 96], frames: [2, 7]}
