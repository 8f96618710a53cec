# A healing spell round a character's feet: a circle opens, light rises from it, and crosses float up.
size: [192, 256]
reference_height: 256
frames: 36
camera: {center: [0, 1.5], height: 4.5, pitch: 20}
params:
  core: "#fcffe0"
  body: "#70f080"
  rim: "#109868"
  radius: {value: 1.25, min: 0.6, max: 1.35}
  crosses: {value: 8, min: 0, max: 24}
variants:
  fire: {params.core: "#fff8c8", params.body: "#ff9420", params.rim: "#b81c10"}
  ice: {params.core: "#f4ffff", params.body: "#68d8ff", params.rim: "#2050c8"}
  poison: {params.core: "#f4ffb0", params.body: "#78e020", params.rim: "#40207c"}
x-ground: &ground {bursts: [{count: 1}], life: 1.15, facing: plane}
x-light: &light [[0, transparent], [0.25, $rim], [0.6, $body], [1, $core]]
emitters:
  - name: circle
    <<: *ground
    size: 2.2 * $radius
    sprite: {shape: ring, thickness: [0.9, 0.45, 0.4, 0.3, 0.1], falloff: [[0, 0.3], [0.08, 1], [0.25, 0.45], [1, 0]]}
    ramp: *light
    over_life: &opening {size: {keys: [[0, 0.3], [0.2, 1], [1, 1.04]], ease: out_back}, opacity: [1, 1, 1, 1, 0]}

  - name: sigil
    <<: *ground
    size: 1.9 * $radius
    spin: 70
    sprite: {shape: polygon, sides: 6, inset: 0.33, thickness: 0.14}
    color: $body
    over_life: *opening

  - name: rays
    rate: 30
    rate_over_time: [[0, 2], [0.7, 0.3]]
    start: 0.05
    duration: 0.65
    life: {min: 0.35, max: 0.5}
    shape: {type: ring, radius: 0.85 * $radius}
    speed: {min: 0.2, max: 1.6}
    rotation: 90
    sprite: {shape: spike, pivot: [-0.5, 0], taper: [[0, 0], [0.06, 1], [1, 0]], falloff: [0, 0.8]}
    size: {min: 1.4, max: 2.6}
    height: {min: 0.15, max: 0.4}
    opacity: 0.7
    ramp: *light
    over_life: {width: {keys: [0.2, 1], ease: out_cubic}, height: [1, 1, 0], opacity: [1, 0.8, 0.5]}

  - name: ribbons             # two lights that wind up round the character
    bursts: [{count: 1, interval: 0.12, times: 2}]
    life: 0.9
    path: {type: spiral, radius: 0.9 * $radius, end_radius: 0.45 * $radius, angle: 0, angular_speed: 800, climb: 3.6, ease: out_sine}
    primitive: trail
    trail: {duration: 0.22, points: 24}
    sprite: {shape: spike, taper: {keys: [[0, 0], [0.9, 1], [1, 0]], ease: [linear, in_circ]}, falloff: [0.3, 1]}
    size: 0.2
    ramp: *light
    over_life: {size: [1, 1, 0.8, 0]}

  - name: crosses
    rate: $crosses / 0.55
    start: 0.1
    duration: 0.55
    life: 0.52
    position: [0, 1]
    shape: {type: ring, radius: 0.75 * $radius, order: sequence, steps: 2.62}
    offset: [0, {min: -0.5, max: 0.9}, 0]
    speed: 3
    forces: [{type: drag, coefficient: 2}]
    visible: false
    sub_emitters:
      - {emitter: upright, when: birth, inherit: {velocity: 1}}
      - {emitter: across, when: birth, inherit: {velocity: 1}}
  - &bar
    name: upright
    life: 0.52
    forces: [{type: drag, coefficient: 2}]
    sprite: square
    size: 0.12
    height: 0.38
    over_life: {size: {keys: [[0, 0], [0.3, 1], [0.7, 1], [1, 0]], ease: [out_back, linear, in_quad]}, color: [$core, $core, $body]}
  - {<<: *bar, name: across, rotation: 90}
passes:
  - {type: glow, radius: 6, strength: 0.7, color: $rim}
test: {size: [72, 96], frames: [6, 20]}
