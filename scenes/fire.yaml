# A campfire: spiral paths round a slowly turning axis, born in flickering groups.
# After K. Sims, "Particle animation and rendering using data parallel computation" (1990).
warmup: 3
hdr: {bloom: {strength: 0.25, radius: 0.04}}
camera: {type: perspective, position: [0, 1.7, 6], target: [0, 1.55, 0], fov: 44}
emitters:
  - name: groups              # unseen: each lights one tongue of flame for a moment
    visible: false
    rate: {mean: 30, variance: 18}
    life: {min: 0.25, max: 0.55}
    shape: {type: disc, radius: 0.75, uniform_by: radius}
    sub_emitters:
      - {emitter: flames, when: path, rate: 130}

  - name: flames
    life: {min: 0.6, max: 1.25}
    shape: {type: sphere, radius: 0.07}
    path:
      type: spiral
      axis: [0.12, 1, 0]
      precession: 70
      radius: {min: 0.02, max: 0.13}
      end_radius: 0
      angular_speed: {min: 250, max: 420}
      climb: {min: 0.8, max: 1.3}
    forces:
      - {type: gravity, acceleration: [0, 0.9, 0]}
      - {type: attractor, center: [0, 3, 0], strength: 1.8, falloff: 0}
      - {type: curl, strength: 0.75, scale: 0.6, frequency: 1.3, over_life: [0.1, 1, 1]}
    size: {min: 0.34, max: 0.5}
    height: {min: 0.5, max: 0.8}
    sprite: {shape: flame, flipbook: {blend: true}}
    opacity: 0.12
    over_life:
      size: [1.3, 1, 0.45]
      color: ["#ffe9a0", "#ffc860", "#ff8a30", "#e03010"]
      opacity: [[0, 0], [0.12, 1], [0.6, 0.9], [1, 0]]
    blend: additive

  - name: embers
    rate: 22
    life: {min: 1, max: 2}
    position: [0, 0.4, 0]
    shape: {type: disc, radius: 0.4}
    speed: {min: 1, max: 1.7}
    forces:
      - {type: curl, strength: 0.8, scale: 0.8}
    primitive: streak
    stretch: 0.035
    size: {min: 0.025, max: 0.05}
    color: "#ff9a3c"
    intensity: 7
    flicker: 0.6
    over_life: {opacity: [0, 1, 0.8, 0]}
    blend: additive
test: {size: [192, 192]}
