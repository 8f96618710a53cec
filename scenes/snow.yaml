# Flakes under gravity, air friction and gusts, near and far, that settle where they land.
warmup: 9
background: "#16223a"
supersample: 2
camera: {type: perspective, position: [0, 1.7, 7], target: [0, 1.9, 0], fov: 48}
light: {direction: [2, -1, 0.5], color: "#cfe0ff", intensity: 0.6, ambient: "#48597c"}
emitters:
  - name: far
    rate: 700
    life: 9
    position: [-2, 7.5, -3]
    shape: {type: box, size: [22, 1, 16]}
    mass: {min: 0.7, max: 1.3}                  # heavier flakes fall faster
    forces: &air
      - {type: gravity, acceleration: [0, -4.5, 0]}
      - {type: wind, velocity: [0.5, 0, 0], gust: [1.1, 0.2, 0.5], frequency: 0.3, coefficient: 3}
      - {type: wander, strength: 1.6, frequency: 0.6}
    colliders:
      - {type: height_field, center: [0, -0.9, -4], size: [30, 1.6, 22], noise: {scale: 5, octaves: 2},
         response: stick, margin: 0.02, draw: solid, color: "#e8f0ff"}
    size: {min: 0.05, max: 0.11}
    opacity: {min: 0.5, max: 1}
    over_life: {opacity: [[0, 0], [0.05, 1], [0.8, 1], [1, 0]]}

  - name: near
    rate: 34
    life: 5
    position: [-0.7, 4.6, 3.8]
    shape: {type: box, size: [6, 0.5, 3.4]}
    mass: {min: 0.6, max: 0.9}
    forces: *air
    sprite: snowflake
    size: {min: 0.08, max: 0.17}
    rotation: {min: 0, max: 360}
    spin: {min: -70, max: 70}
    opacity: {min: 0.7, max: 1}
    sort: distance
test: {size: [192, 192]}
