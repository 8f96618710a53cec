# A looping magic missile that flies to the right: a bright head, a tail of flame, and sparks.
size: [256, 128]
reference_height: 128
frames: 15
loop: true
camera: {center: [-1.35, 0], height: 2.2}
params:
  core: "#fff4ff"
  body: "#ff68d8"
  rim: "#6828c8"
  tail: {value: 3.3, min: 1.5, max: 3.6, help: "Its length"}
  sparks: {value: 30, min: 0, max: 100, help: "A second"}
variants:
  fire: {params.core: "#fff8c8", params.body: "#ff9420", params.rim: "#b81c10"}
  ice: {params.core: "#f4ffff", params.body: "#68d8ff", params.rim: "#2050c8"}
  poison: {params.core: "#f4ffb0", params.body: "#78e020", params.rim: "#40207c"}
x-steady: &steady {rate: 2, life: 0.5}    # each particle gives way to its twin, so the noise must scroll once in that time
x-heat: &heat [[0, $rim], [0.22, $rim], [0.3, $body], [0.55, $body], [0.68, $core]]
emitters:
  - name: wisps
    rate: 24
    life: 0.36
    planar: true
    position: [-0.3, 0]
    offset: [0, {min: -0.4, max: 0.4}, 0]
    velocity: [{min: -7, max: -5}, 0]
    sprite: {shape: spike, mirror: x}
    size: {min: 0.7, max: 1.2}
    height: 0.17
    color: $rim
    over_life: {height: [1, 1, 0], width: [0.4, 1, 0.5]}

  - name: tail
    <<: *steady
    position: [0.46, 0]
    sprite:
      shape: spike
      pivot: [0.5, 0]
      taper: {keys: [[0, 0.25], [0.84, 1], [1, 0]], ease: [out_sine, in_circ]}
      falloff: [0.1, 0.7, 1]
    size: $tail + 0.5
    height: 1.2
    ramp: *heat
    dissolve: {sweep: [1, 0], noise: [3, 4], roughness: 0.36, scroll: [-2, 0], softness: 0.45, amount: 0.52}

  - name: head
    <<: *steady
    sprite: {shape: disc, falloff: [0.5, 0.75, 1, 1]}
    size: 0.8
    ramp: *heat
    over_life: {size: {keys: [1, 1.1, 1], smooth: true, cycles: 2}}

  - name: sparks
    rate: $sparks
    life: {min: 0.3, max: 0.48}
    planar: true
    shape: {type: ring, radius: 0.45}
    velocity: [{min: -6, max: -3}, {min: -0.9, max: 0.9}]
    sprite: {shape: polygon, sides: 4, inset: 0.45}
    size: {min: 0.14, max: 0.28}
    over_life: {size: [0.6, 1, 0], color: [$core, $body, $body]}
passes:
  - {type: glow, radius: 10, strength: 0.8, color: $rim}
test: {size: [128, 64], frames: [0, 8]}
