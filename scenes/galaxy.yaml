# A million particles round an attractor, wound into arms by their own orbits.
# After L. Latta, "Building a million particle system" (2004).
warmup: 5.5
step_rate: 30
reference_height: 512
background: "#020208"
hdr: {bloom: {strength: 0.3, threshold: 0.4}}
camera: {type: perspective, position: [0, 9, 9.5], target: [0, -0.3, 0], up: [0.35, 1, 0], fov: 42}
emitters:
  - name: nurseries           # unseen, along a straight bar: its inner part goes round sooner, and winds it up
    visible: false
    bursts: [{count: 1300}]
    shape: {type: line, from: [-3.7, 0], to: [3.7, 0], scatter: [0.45, 0.05, 0.5]}
    direction: around
    speed: {mean: 2, variance: 0.16}
    sub_emitters:
      - {emitter: arms, when: birth, count: 400, inherit: {velocity: 1, color: true}}
    color: {palette: ["#6f9cff", "#8fb4ff", "#8fb4ff", "#a9c6ff", "#d6e2ff", "#ff8fc0"]}

  - name: arms
    life: 1000
    shape: {scatter: 0.035}
    direction: all
    speed: {min: 0, max: 0.16}
    forces: &pull             # a pull of 1 / distance keeps one speed in orbit at any radius
      - {type: attractor, center: [0, 0, 0], strength: 4, falloff: 1, radius: 0.3}
    primitive: point
    size_unit: pixels
    size: 1
    sprite: square
    intensity: 0.028
    blend: additive

  - name: disc
    bursts: [{count: 330000}]
    life: 1000
    shape: {scatter: [1.9, 0.08, 1.9]}
    direction: around
    speed: 2
    forces: *pull
    primitive: point
    size_unit: pixels
    size: 1
    sprite: square
    color: "#c8b8c8"
    intensity: 0.015
    blend: additive

  - name: bulge
    bursts: [{count: 149300}]
    life: 1000
    shape: {scatter: [0.5, 0.3, 0.5]}
    direction: all
    speed: {min: 0.5, max: 2}
    forces: *pull
    primitive: point
    size_unit: pixels
    size: 1
    sprite: square
    color: "#ffd49a"
    intensity: 0.028
    blend: additive

  - name: giants
    bursts: [{count: 700}]
    life: 1000
    shape: {type: disc, radius: 5, uniform_by: radius, scatter: [0.7, 0.1, 0.7]}
    direction: around
    speed: 2
    forces: *pull
    size: {min: 0.02, max: 0.06}
    color: {min: "#a8c4ff", max: "#ffe0c0"}
    intensity: {min: 0.3, max: 3}
    blend: additive
test: {size: [160, 160], frames: [29]}
