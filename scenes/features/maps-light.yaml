# Lit smoke of three colours and a lit ball, in linear light, round a flame that is not lit; and a ring that distorts.
size: [96, 64]
frames: 1
camera: {height: 4}
hdr: true
x-one: &one {bursts: [{count: 1}], life: 2, speed: 0}
x-smoke: &smoke {bursts: [{count: 8}], life: 2, speed: 0, shape: {type: sphere, radius: 0.6}, size: 1.5, sprite: puff, lit: true}
emitters:
  - {<<: *one, position: [0, 0], size: 3.5, color: orange, intensity: 2, blend: additive}
  - {<<: *smoke, position: [-1.7, 0.6], color: [1, 0.3, 0.1]}
  - {<<: *smoke, position: [-0.5, -0.8], color: [0.2, 1, 0.3]}
  - {<<: *smoke, position: [1.9, -0.8], color: [0.2, 0.3, 1]}
  - {<<: *one, position: [1.2, 0.9], size: 1.6, primitive: mesh, lit: true, opacity: 0.7}
  - {<<: *one, position: [-0.8, 0.2], size: 3, sprite: {shape: ring, thickness: 0.6, falloff: [0, 1, 0]}, distort: 0.22}
test: {frames: [0], maps: [emissive, distortion, six-way]}
