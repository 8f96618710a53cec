# Lightning with forks and a core; a laser half way through its strike; a textured zigzag; sparks round a ball.
size: [128, 96]
frames: 30
background: "#101018"
camera: {height: 4}
emitters:
  - &beam
    bursts: [{count: 1}]
    life: 2
    primitive: beam
    position: [-1.6, 1.8]
    size: 0.4
    color: "#5070ff"
    beam: {to: [0, -3.6], jitter: 0.3, forks: 3, redraw: 15, core: 0.3}
  - <<: *beam
    position: [-0.2, 1.6]
    sprite: disc
    color: white
    beam: {to: [5, 0], reach: [0, 1], width: [1, 0.5], color: [red, yellow]}
  - <<: *beam
    position: [-0.2, 0.7]
    sprite: {texture: arrow.png}
    color: white
    beam: {to: [2.6, 0], jitter: 0.2, detail: 2}
  - <<: *beam
    bursts: [{count: 9}]
    position: [1.1, -1]
    planar: true
    shape: {type: sphere, radius: 0.3}
    direction: outward
    size: 0.2
    color: violet
    blend: additive
    beam: {length: {min: 0.5, max: 0.8}, jitter: 0.35, width: [1, 0]}
test: {frames: [29]}
