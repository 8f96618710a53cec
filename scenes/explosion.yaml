# A flash, a fireball, debris that bounces, and smoke that is lit and shadows itself.
frames: 75
background: "#0b0d13"
hdr: {bloom: {strength: 0.35, threshold: 0.8}}
sort: distance                # fire and smoke are sorted together, so each can hide the other
camera: {type: perspective, position: [0, 2.6, 11], target: [0, 2.3, 0], fov: 42}
light: {direction: [2, -1.6, -0.6], color: "#dfe6ff", intensity: 1.5, ambient: "#383e4c"}
emitters:
  - name: flash
    bursts: [{count: 1}]
    life: 0.22
    position: [0, 0.9, 1.5]
    size: 8
    sprite: star
    color: "#ffe2b8"
    intensity: 9
    over_life: {size: [0.5, 1, 0.8], opacity: [1, 0.3, 0]}
    soft: 1
    blend: additive
    glow: {strength: 1, radius: 2.5}

  - name: fireball
    bursts: [{count: 150}]
    delay: {min: 0, max: 0.1}
    life: {min: 0.35, max: 1.3}
    position: [0, 0.5, 0]
    shape: {type: hemisphere, radius: 0.3}
    direction: outward
    speed: {min: 2.5, max: 8.5}
    forces: &rising
      - {type: drag, coefficient: 4}
      - {type: gravity, acceleration: [0, 4.2, 0]}
      - {type: curl, strength: 0.45, scale: 1.4}
    size: {min: 1.1, max: 1.9}
    rotation: {min: 0, max: 360}
    spin: {min: -50, max: 50}
    sprite: puff
    over_life:
      size: [[0, 0.4], [0.25, 0.9], [1, 1.1]]
      color: [[0, "#ffe8b0"], [0.2, "#ffb040"], [0.55, "#ff5c14"], [1, "#70180a"]]
      intensity: [[0, 7], [0.3, 2.6], [1, 0.5]]
      opacity: [[0, 1], [0.65, 0.9], [1, 0]]
    soft: 0.6
    glow: {strength: 0.02, radius: 1.3}

  - name: billows             # unseen: each drags a lobe of smoke behind it
    visible: false
    bursts: [{count: 15}]
    life: 0.55
    position: [0, 0.4, 0]
    speed: {min: 6, max: 12}
    spread: 80
    forces: *rising
    sub_emitters:
      - {emitter: smoke, when: path, rate: 36, inherit: {velocity: 0.25}}

  - name: smoke
    delay: 0.08
    life: {min: 1.4, max: 2.3}
    shape: {type: sphere, radius: 0.25}
    direction: outward
    speed: {min: 0.3, max: 1.4}
    forces: *rising
    size: {min: 0.7, max: 1.35}
    rotation: {min: 0, max: 360}
    spin: {min: -25, max: 25}
    sprite: puff
    color: {min: "#55504c", max: "#8a837c"}
    over_life:
      size: [0.6, 1, 1.25]
      opacity: [[0, 0], [0.2, 0.75], [0.6, 0.55], [1, 0]]
    soft: 0.6
    lit: {shadow: 1.6, relief: 1}

  - name: debris
    bursts: [{count: 130}]
    life: {min: 1, max: 2.4}
    position: [0, 0.4, 0]
    speed: {min: 4, max: 12}
    spread: 72
    forces:
      - {type: gravity}
      - {type: drag, coefficient: 0.9}
    colliders:
      - {type: plane, restitution: 0.45, friction: 0.3, margin: 0.04, draw: solid, color: "#2b2926", extent: 9}
    primitive: streak
    stretch: 0.035
    size: {min: 0.03, max: 0.08}
    intensity: 7
    over_life: {color: ["#ffe0a0", "#ff8a28", "#c02808"], opacity: [1, 1, 0]}
    blend: additive
test: {size: [192, 192], frames: [2, 12, 30, 55]}
