# A ring of ignition spreading over the ground, each point of it a system of its own.
# After W. Reeves's Genesis effect, "Particle systems" (1983).
warmup: 0.5
frames: 75
background: "#05060b"
hdr: {bloom: {strength: 0.4}}
motion_blur: {shutter: 270, samples: 3}
camera: {type: perspective, position: [0, 5.2, 11], target: [0, 0.1, 0], fov: 42}
light: {direction: [-2, -1, 1], color: "#8fa6e8", intensity: 0.12, ambient: "#15171f"}
emitters:
  - name: ignition            # unseen: points on a ring that grows
    visible: false
    shape: {type: ring, radius: 1, scatter: [0.05, 0, 0.05], scale: [[0, 0.3], [3, 4.3]]}
    rate: 150
    rate_over_time: [[0, 0.25], [3, 2.4]]
    life: {min: 0.25, max: 0.5}
    colliders:
      - {type: plane, response: none, draw: solid, color: "#77695f", extent: 16}
    sub_emitters:
      - {emitter: flames, when: path, rate: 26}
      - {emitter: spray, when: path, rate: 22}
      - {emitter: coals, when: death, count: 2}

  - name: coals
    life: {min: 1, max: 2.5}
    position: [0, 0.03, 0]
    shape: {type: disc, radius: 0.3}
    size: {min: 0.05, max: 0.14}
    facing: plane
    color: "#ff4a10"
    intensity: 3
    flicker: {amount: 0.5, frequency: {min: 1, max: 3}}
    over_life: {opacity: [1, 0.3, 0]}
    blend: additive

  - name: flames
    life: {min: 0.4, max: 0.85}
    position: [0, 0.15, 0]
    speed: {min: 1, max: 2.4}
    spread: 12
    forces:
      - {type: curl, strength: 0.6, scale: 0.8, frequency: 1}
    size: {min: 0.45, max: 0.7}
    height: {min: 0.7, max: 1.1}
    sprite: flame
    opacity: 0.3
    over_life:
      size: [1.2, 1, 0.55]
      color: ["#ffe0a0", "#ffb050", "#ff5020"]
      opacity: [[0, 0], [0.1, 1], [0.6, 0.8], [1, 0]]
    soft: 0.25
    blend: additive
    glow: {strength: 0.03, radius: 0.9}

  - name: spray
    life: {min: 0.4, max: 1}
    speed: {min: 2, max: 5}
    spread: 24
    forces:
      - {type: gravity, acceleration: [0, -6, 0]}
    primitive: streak
    stretch: 0.03
    size: 0.035
    intensity: 3
    over_life: {color: ["#ffd890", "#ff7020", "#a01000"], opacity: [1, 1, 0]}
    blend: additive
test: {size: [160, 160], frames: [24, 74]}
