# A flat gas that loops in the wind, with a ramp for its fire. One square is behind it, and one crosses it.
size: [64, 64]
frames: 20
step_rate: 20
fps: 20
loop: true
camera: {yaw: 15}
gas:
  center: [0, 0]
  size: [4, 4]
  cells: 32
  wind: [0.3, 0]
  soot: 0.8
  erosion: 0.4
  detail: 1
  distort: 0.4
  fire: {ramp: [navy, blue, cyan, white], density: 6}
emitters:
  - {rate: 10, life: 0.4, position: [-0.3, -1.2], size: 1.2, feeds: true}
  - {bursts: [{count: 1}], life: scene, position: [-1, 0.2, -0.4], size: 0.9, sprite: square, color: red}
  - {bursts: [{count: 1}], life: scene, position: [0.3, -0.9], size: 0.6, sprite: square, color: yellow}
  - visible: false
    colliders: [{type: sphere, center: [0.4, 0.7, 0], radius: 0.4, draw: solid}]
test: {frames: [13], maps: [normal, depth, distortion]}
