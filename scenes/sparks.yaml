# Clusters of sparks that bounce off terrain, with drifting smoke and a splash.
# After an iOS game's point-sprite system. Layers draw in order, the additive one last.
reference_height: 512
frames: 90
warmup: 3.2
background: "#2c3348"
supersample: 2                # smooths the outline of the ground
camera: {type: perspective, position: [-27, 9, -22], target: [0, 6.5, 0], fov: 38}
light: {direction: [-1, -1, 2], color: "#9fb4ff", intensity: 0.42, ambient: "#15171f"}
emitters:
  # The size in pixels at the life fraction k is min (1 - k) + (max - decrease k) k.
  - name: splash              # min 15, max 150, decrease 50
    rate: 7
    life: {min: 4, max: 5.8}
    position: [0, 1.2, 0]
    direction: all
    speed: {min: 0.2, max: 1.3}
    primitive: quad           # these grow larger than the driver can draw a point
    size_unit: pixels
    size: 1
    rotation: {min: 0, max: 360}
    sprite: puff
    color: "#8a7466"
    opacity: 0.4
    over_life: {size: [15, 45.625, 70, 88.125, 100], opacity: [0, 1, 0]}
    lit: {shadow: 0.2}

  - name: smoke               # min 40, max 60
    pool: {count: 40, redraw: true}
    delay: {min: 0, max: 4.9}
    life: {min: 4, max: 5.8}
    position: [0, 1.5, 0]
    speed: {min: 3, max: 5}
    spread: 15
    forces:
      - {type: wind, velocity: [6, 0, 3]}    # added to the particle's own velocity
    primitive: point
    size_unit: pixels
    size: 1
    rotation: {min: 0, max: 360}
    spin: 57.3                # one radian a second
    sprite: puff
    color: "#202020"
    over_life: {size: [40, 60], opacity: [0, 1, 0]}

  - name: clusters            # unseen: each is born, hands its velocity to 12 sparks, and goes
    visible: false
    pool: {count: 40, redraw: true}
    delay: {min: 0, max: 3}
    life: 3
    position: [0, 1.6, 0]
    velocity: [{min: -4, max: 4}, {min: 5, max: 17}, {min: -4, max: 4}]
    sub_emitters:
      - {emitter: sparks, when: birth, count: 12, inherit: {velocity: 1}}

  - name: sparks              # min 12, max 14
    life: {min: 2, max: 3}
    velocity: [{min: -1, max: 1}, {min: -1, max: 1}, {min: -1, max: 1}]
    forces:
      - {type: gravity, acceleration: [0, -10, 0]}
    colliders:                # mirror the velocity, and keep 0.3 of it
      - {type: height_field, center: [0, -1.5, 0], size: [90, 4, 90], noise: {scale: 11, octaves: 4},
         restitution: 0.3, friction: 0.7, margin: 0.15, draw: solid, color: "#8d8279"}
    primitive: point
    size_unit: pixels
    size: 1
    rotation: {min: 0, max: 360}
    spin: 57.3
    sprite: spark
    color: "#f48e4a"
    intensity: 2.2
    over_life: {size: [12, 14], opacity: [0, 1, 0]}
    blend: additive
    glow: {strength: 0.02, radius: 3.5}
test: {size: [192, 192]}
