# The normals and depths of a ball, a turned card, a bent rod, a cube, and a tilted sheet from each side. The camera is
# turned, so that its axes are not the world's; the near and far discs lie past both ends of the depth's span.
size: [96, 64]
frames: 20
camera: {height: 4, yaw: 30, pitch: 20}
x-one: &one {bursts: [{count: 1}], life: 2, speed: 0}
emitters:
  - {<<: *one, position: [-2.3, 0.6, 0], size: 1.7, sprite: disc}
  - {<<: *one, position: [-0.3, 1, 0], size: 1.3, rotation: 30, sprite: testcard}
  - {<<: *one, position: [-2.8, -1.8, 0], velocity: [3.5, 3.5, 0], size: 0.7, sprite: square, primitive: trail,
     trail: {mapping: stretched, duration: 0.6, width: 1, opacity: 1}, forces: [{type: gravity, acceleration: [0, -7]}]}
  - {<<: *one, position: [2, 1.2, 0], size: 1.1, rotation: 20, primitive: mesh, mesh: cube}
  - {<<: *one, position: [0.7, -0.7, 0], size: 1.2, sprite: square, facing: {type: plane, normal: [1, 0.4, 0.3]}}
  - {<<: *one, position: [2.3, -0.6, 0], size: 1.2, sprite: square, facing: {type: plane, normal: [0.2, -1, -1]}}
  - {<<: *one, position: [-8.5, -5.7, -14], size: 0.8, sprite: disc, opacity: 0.7}
  - {<<: *one, position: [7.6, 4.2, 13.6], size: 0.8, sprite: disc, opacity: 0.4}
test: {frames: [19], maps: [normal, depth]}
