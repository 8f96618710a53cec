# Rockets that burst on death into stars that trail, blink, spin and wander.
frames: 120
warmup: 2.6
background: "#040616"
hdr: {bloom: {strength: 0.6, threshold: 0.3}}
camera: {type: perspective, position: [0, 8, 22], target: [0, 9.6, 0], fov: 42}
emitters:
  - name: rockets
    rate: 1.7
    life: {min: 1.1, max: 1.55}
    shape: {type: line, from: [-3, 0], to: [3, 0], order: sequence, steps: 2.6}
    speed: {min: 11.5, max: 14.5}
    spread: 5
    forces:
      - {type: gravity, acceleration: [0, -7, 0]}
    sub_emitters:
      - {emitter: exhaust, when: path, rate: 90}
      - {emitter: stars, when: death, count: 170, inherit: {velocity: 0.3, color: true}}
      - {emitter: glitter, when: death, count: 90, inherit: {velocity: 0.3}}
    size: 0.3
    color: {palette: ["#ff4a5e", "#58b8ff", "#ffc04a", "#6dff9a", "#d878ff"]}
    intensity: 5
    blend: additive

  - name: exhaust
    life: {min: 0.2, max: 0.7}
    direction: all
    speed: {min: 0, max: 0.5}
    size: 0.13
    color: "#ffb860"
    intensity: 3
    over_life: {opacity: [1, 0.3, 0]}
    blend: additive

  - name: stars
    life: {min: 1.3, max: 1.9}
    direction: all
    speed: {min: 6.6, max: 7.4}
    forces: &falling
      - {type: drag, coefficient: 1.7}
      - {type: gravity, acceleration: [0, -1.9, 0]}
      - {type: wander, strength: 2.5, frequency: 1.5, over_life: [0, 0.3, 1]}
    primitive: trail
    trail: {duration: 0.5, points: 12, width: [1, 0.3], opacity: [1, 0.25, 0]}
    size: 0.17
    intensity: 4
    over_life: {opacity: [[0, 0.2], [0.15, 1], [0.6, 0.8], [1, 0]]}
    blend: additive

  - name: glitter
    life: {min: 1.5, max: 2.4}
    direction: all
    speed: {min: 2, max: 6}
    forces: *falling
    size: {min: 0.3, max: 0.6}
    rotation: {min: 0, max: 360}
    spin: {min: -200, max: 200}
    sprite: star
    color: "#fff0d0"
    intensity: 2.5
    flicker: {amount: 1, frequency: {min: 4, max: 9}}
    over_life: {opacity: [0, 0.3, 1, 0]}
    blend: additive
test: {size: [192, 192]}
