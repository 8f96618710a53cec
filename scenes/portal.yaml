# A looping portal: a ragged ring of light round a dark whirl that draws motes in.
size: [192, 256]
reference_height: 256
frames: 30
loop: true
params:
  core: "#fff0ff"
  body: "#d060ff"
  rim: "#5420b8"
  void: "#140828"
  width: {value: 0.68, min: 0.3, max: 0.72, help: "As a share of the height"}
variants:
  fire: {params.core: "#fff8c8", params.body: "#ff9420", params.rim: "#b81c10"}
  ice: {params.core: "#f4ffff", params.body: "#68d8ff", params.rim: "#2050c8"}
  poison: {params.core: "#f4ffb0", params.body: "#78e020", params.rim: "#40207c"}
x-steady: &steady {bursts: [{count: 1}], life: scene}
emitters:
  - name: void
    <<: *steady
    size: 3 * $width
    height: 3
    sprite: {shape: disc, falloff: [1, 0.25, 0]}
    ramp: [$void, $rim]

  - name: whirl               # arcs that spin and shrink into the middle
    rate: 18
    life: 1
    size: 3 * $width
    height: 3
    sprite:
      shape: ring
      arc: [70, 170]
      arc_start: {keys: [0, 360], cycles: 1, phase: {min: 0, max: 1}}
      thickness: [0.05, 0.16]
      taper: &crescent {keys: [0, 1, 0], ease: [out_sine, in_sine]}
    over_life: {size: {keys: [1, 0.05], ease: in_sine}, color: [$body, $body, $rim], opacity: [0.9, 0.8, 0.6]}

  - name: flames              # licks that spin off the ring
    rate: 26
    life: 0.6
    size: 3.75 * $width
    height: 3.75
    sprite:
      shape: ring
      arc: [50, 110]
      arc_start: {keys: [0, 360], cycles: 0.35, phase: {min: 0, max: 1}}
      thickness: [0.1, 0.17, 0.1, 0]
      taper: *crescent
      falloff: [1, 0]
    ramp: [$rim, $rim, $body]
    over_life: {size: {keys: [0.78, 1], ease: out_sine}}

  - name: band
    <<: *steady
    size: 3.2 * $width
    height: 3.2
    sprite: {shape: ring, thickness: 0.17, falloff: [0, 1, 0]}
    ramp: [$rim, $body]

  - name: ring
    rate: 9
    life: 0.67
    size: 3.1 * $width
    height: 3.1
    sprite:
      shape: ring
      arc: 230
      arc_start: {keys: [0, 360], cycles: 0.6, phase: {min: 0, max: 1}}
      thickness: {keys: [0, 0.13, 0], ease: [out_sine, in_sine]}
      taper: *crescent
      falloff: [0.3, 1, 0.3]
    ramp: [$body, $body, $core, $core]

  - name: motes
    rate: 20
    life: {min: 0.6, max: 0.9}
    path: {type: orbit, radius: {min: 0.9, max: 1.25}, end_radius: 0.1, angular_speed: {min: 120, max: 220}, ease: in_quad}
    sprite: {shape: polygon, sides: 4, inset: 0.55}
    size: {min: 0.14, max: 0.3}
    color: $core
    over_life: {size: [0, 1, 0.8, 0]}
passes:
  - {type: glow, radius: 8, strength: 0.7, color: $rim}
test: {size: [72, 96], frames: [0, 17]}
