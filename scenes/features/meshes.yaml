# Each mesh, lit and wrapped in the test card. The sphere is half inside the cube, and sparks pass behind them all.
size: [160, 96]
frames: 30
supersample: 2
background: "#202028"
camera: {type: perspective, position: [1.2, 2.2, 4.5], target: [0, 0, 0], fov: 30}
light: {direction: [-1, -2, -1.5], ambient: "#505060"}
emitters:
  - &mesh {bursts: [{count: 1}], life: 2, primitive: mesh, size: 0.9, sprite: {texture: testcard2}, lit: true, mesh: cube}
  - {<<: *mesh, mesh: sphere, position: [0.4, 0.3, 0.3]}
  - {<<: *mesh, mesh: cylinder, position: [-1.3, 0, 0], size: 0.6, height: 1.2, spin: 25}
  - {<<: *mesh, mesh: {shape: cone, segments: 6}, position: [1.5, 0, 0], sprite: square, color: orange}
  - {<<: *mesh, mesh: plane, position: [0, -0.7, 0], facing: plane, size: 4, height: 2}
  - {rate: 60, life: 2, position: [-2.5, 0.2, -0.8], velocity: [6, 0, 0], size: 0.15, blend: additive}
test: {frames: [29]}
