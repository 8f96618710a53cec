# Figures and dissolves that are squashed, mirrored and seen at a slant, where their edges must still be a pixel wide.
size: [160, 96]
frames: 30
camera: {type: perspective, position: [0, 0, 2], target: [0, 0, 0], fov: 74}
x-one: &one {bursts: [{count: 1}], life: 2, size: 1.3}
x-slanted: &slanted {<<: *one, rotation: 25, facing: {type: plane, normal: [1, 0.6, 0.5]}}
x-trail: &trail {<<: *one, size: 0.4, primitive: trail, trail: {width: 1}, dissolve: {noise: [9, 3], amount: 0.4}}
emitters:
  - {<<: *slanted, position: [-1.5, 0.6], sprite: {shape: ring, thickness: 0.7, taper: [0, 1, 0, 1, 0, 1, 0], mirror: x}}
  - {<<: *slanted, position: [1.5, 0.6], size: 1.1, sprite: {shape: square, mirror: y}, dissolve: {noise: 5, amount: 0.5}}
  - {<<: *slanted, position: [0.2, 0.5], size: 1.5, sprite: {shape: spike, taper: [0, 1, 0.1, 1, 0.1, 1, 0]}}
  - {<<: *one, position: [-0.7, 0.7], size: 0.4, height: 1.4, sprite: {shape: polygon, sides: 3, thickness: 0.8, taper: [0, 1, 0, 1, 0]}}
  - {<<: *trail, position: [-2.3, -1.3], velocity: [2, 0.8], sprite: {shape: square, mirror: x}}
  - {<<: *trail, position: [0.2, -0.5], velocity: [2, -0.7], sprite: {shape: square, mirror: y}, color: gold}
test: {frames: [29]}
