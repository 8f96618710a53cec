# Each blade is one particle's whole path, drawn as a tapering ribbon and shaded by a light.
# After W. Reeves, "Particle systems" (1983).
warmup: 0.5
frames: 45
background: "#bcd8ee"
camera: {type: perspective, position: [0, 1.15, 4.2], target: [0, 0.62, 0], fov: 38}
light: {direction: [2, -1.5, -1], color: "#fff4cf", intensity: 0.8, ambient: "#53665c"}
sort: distance
emitters:
  - name: tufts               # unseen: where the blades start from
    visible: false
    bursts: [{count: 230}]
    life: 0.1
    position: [0, 0, -1.2]
    shape: {type: box, size: [5.4, 0, 5.6]}
    colliders:
      - {type: plane, response: none, draw: solid, color: "#2c3d1b", extent: 7}
    sub_emitters:
      - {emitter: blades, when: birth, count: 26}

  - name: blades
    life: 2.5
    shape: {type: disc, radius: 0.09}
    speed: {min: 0.75, max: 1.65}
    spread: 17
    lean: outward
    forces:
      - {type: gravity, acceleration: [0.28, -1.15, 0]}   # bends the blade over as it grows
    over_life:
      speed: [[0, 1], [0.3, 1], [0.65, 0]]                # and then it stops growing
    primitive: trail          # with no duration, it reaches back to the root
    trail:
      points: 20
      width: [[0, 0], [0.45, 0.3], [0.75, 0.9], [1, 1]]
      color: ["#fff8c0", "#ffffff", "#90a080"]
    sprite: square
    size: {min: 0.016, max: 0.03}
    color: {min: "#4a8a34", max: "#a3bd58"}
    lit: {shadow: 0.6, relief: 0.6}
test: {size: [160, 160], frames: [10, 44]}
