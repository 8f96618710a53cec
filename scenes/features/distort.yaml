# Particles that bend what is behind them: a ring, a trail and a glass ball. The star is drawn later, and stays whole.
size: [96, 64]
frames: 30
background_image: testcard
x-one: &one {bursts: [{count: 1}], life: 2}
emitters:
  - {<<: *one, position: [-1.2, 0], size: 3, rotation: 70, sprite: {shape: ring, thickness: 0.5, falloff: [0, 1, 0]}, distort: [0.5, 0]}
  - {<<: *one, position: [1.6, 0.7], size: 2.2, primitive: mesh, distort: 0.4}
  - {<<: *one, position: [0.2, -1.8], velocity: [2.4, 0.6], size: 1, primitive: trail, distort: -0.3}
  - {<<: *one, position: [-1.2, 1.1], size: 1, color: black, sprite: {shape: polygon, sides: 5, inset: 0.5}}
test: {frames: [29]}
