# Lit solids, a hold-out, and a glowing particle that lights them.
size: [96, 96]
frames: 30
camera: {type: perspective, position: [2, 2.5, 4.5], target: [0, 0, 0]}
supersample: 2
emitters:
  - rate: 500
    position: [0, 0.3]
    direction: all
    speed: 2
    size: 0.08
    colliders:
      - {type: plane, point: [0, -0.8], draw: solid, extent: 3, color: "#8090a0"}
      - {type: sphere, center: [-1, 0, 0.5], radius: 0.6, draw: solid, color: orange}
      - {type: box, center: [1, -0.3, -0.3], size: 1, draw: solid, color: "#40a0ffc0"}
      - {type: sphere, center: [0.8, 1.3, 1], radius: 0.4, draw: holdout}
  - bursts: [{count: 1}]
    life: 2
    position: [0.5, -0.6, 1.3]
    color: red
    size: 0.3
    glow: {strength: 0.8, radius: 0.8}
test: {frames: [29]}
