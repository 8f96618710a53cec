# A sooty fire that flows round a ball, lights the floor, and veils the sparks and the discs that lie within it.
size: [80, 80]
frames: 22
step_rate: 20
fps: 20
hdr: true
camera: {type: perspective, position: [1.4, 2, 3.6], target: [0, 1.2, 0], fov: 45}
light: {direction: [2, -1, -0.5], intensity: 1.2}
gas: {center: [0, 1.5, 0], size: 3, cells: 24, soot: 1, detail: 1.2, smoke: {color: "#b0b8c8", density: 5}}
emitters:
  - name: burner
    rate: 10
    position: [0, 0.4, 0]
    size: 1.1
    feeds: true
    colliders:
      - {type: plane, draw: solid, extent: 3}
      - {type: sphere, center: [0.25, 1.3, 0.3], radius: 0.35, draw: solid, color: green}
  - name: discs
    bursts: [{count: 14}]
    life: 5
    position: [0, 1.5, 0]
    shape: {type: box, size: [1.4, 1.6, 1.4]}
    size: 0.4
    sprite: disc
    color: cyan
    sort: distance
  - name: sparks
    rate: 20
    position: [0, 0.5, 0]
    shape: {type: sphere, radius: 0.4}
    forces: [gas]
    size: 0.25
    intensity: 3
    blend: additive
test: {frames: [21], maps: [normal, emissive, depth, distortion, six-way]}
