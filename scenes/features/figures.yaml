# Shapes that are worked out for each pixel: rings, arcs, polygons and spikes.
size: [128, 128]
frames: 30
camera: {height: 4}
x-one: &one {bursts: [{count: 1}], life: 2, size: 0.9}
emitters:
  - {<<: *one, position: [-1.5, 1.5], sprite: {shape: ring, thickness: [0.6, 0]}}
  - {<<: *one, position: [-0.5, 1.5], sprite: {shape: ring, thickness: 0.02}}
  - {<<: *one, position: [0.5, 1.5], sprite: {shape: ring, arc: 140, thickness: 0.5}}
  - {<<: *one, position: [1.5, 1.5], sprite: {shape: ring, arc: [0, 360], arc_start: 30, thickness: 0.6, taper: [0, 1, 0]}}
  - {<<: *one, position: [-1.5, 0.5], sprite: {shape: disc, arc: 355, falloff: [1, 0.2]}}
  - {<<: *one, position: [-0.5, 0.5], sprite: polygon, rotation: 10}
  - {<<: *one, position: [0.5, 0.5], sprite: {shape: polygon, sides: 3, thickness: 0.4}, height: 0.5}
  - {<<: *one, position: [1.5, 0.5], sprite: {shape: polygon, sides: 5, inset: 0.5, falloff: [0.3, 1]}, rotation: 90}
  - {<<: *one, position: [-1.5, -0.5], sprite: spike}
  - {<<: *one, position: [-0.1, -0.9], sprite: {shape: spike, pivot: [-0.5, 0], thickness: 0.5, falloff: [0.2, 1]}, rotation: 135}
  - {<<: *one, position: [0.5, -0.5], sprite: {shape: ring, thickness: 0.5, texture: arrow.png, tiles: [3, 1]}}
  - {<<: *one, position: [1.5, -0.5], sprite: {shape: polygon, texture: testcard, mirror: x}}
  - {<<: *one, position: [-1.5, -1.5], sprite: {shape: ring, thickness: 0.3, arc: 270, filter: nearest}}
  - {<<: *one, position: [-0.5, -1.5], sprite: {shape: ring, thickness: 0.2}, rotation: 45, facing: {type: plane, normal: [0, 3, 1]}}
  - {<<: *one, position: [0.5, -1.5], sprite: {shape: ring, arc: 200, arc_start: 0, taper: [0, 1], thickness: 0.7, mirror: both}, primitive: point}
  - {<<: *one, position: [1.5, -1.5], sprite: {shape: polygon, sides: 4}, tumble: 70, tumble_axis: [1, 1, 0], lit: true}
test: {frames: [29]}
