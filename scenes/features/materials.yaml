# Dissolves, ramps and scrolling, on quads, trails, beams and meshes.
size: [128, 128]
frames: 30
camera: {height: 4}
x-one: &one {bursts: [{count: 1}], life: 2, size: 0.9, sprite: square}
x-fire: &fire [black, red, yellow, white]
emitters:
  - {<<: *one, position: [-1.5, 1.5], dissolve: {noise: 3, pattern: cracks, amount: 0.3}}
  - {<<: *one, position: [-0.5, 1.5], dissolve: {noise: 3, pattern: bubbles, edge: {width: 0.2, color: "#ff4000c0"}}}
  - {<<: *one, position: [0.5, 1.5], dissolve: {sweep: [2, 1], noise: 5, edge: true}, color: teal}
  - {<<: *one, position: [1.5, 1.5], dissolve: {texture: testramp, scroll: [0.2, 0.1], softness: 0.4}}
  - {<<: *one, position: [-1.5, 0.5], sprite: soft, ramp: *fire, intensity: 1.3}
  - {<<: *one, position: [-0.5, 0.5], sprite: {shape: disc, falloff: [0, 1]}, ramp: [transparent, navy, aqua, white], opacity: 0.8}
  - {<<: *one, position: [0.5, 0.5], sprite: {shape: flame, monochrome: true}, color: lime}
  - {<<: *one, position: [1.5, 0.5], sprite: {shape: ring, thickness: 0.6}, ramp: *fire, dissolve: {noise: [5, 2], softness: 0.6}}
  - {<<: *one, position: [-1.5, -0.5], sprite: testcard, scroll: [0.3, 0.2]}
  - {<<: *one, position: [-0.5, -0.5], sprite: {texture: arrow.png, tiles: 2, mirror: y}, scroll: [-0.1, 0.35]}
  - {<<: *one, position: [0.5, -0.5], sprite: {shape: polygon, sides: 3, rotation: 90, background: "#2080ffc0"}, opacity: 0.9, primitive: mesh, mesh: coin, lit: false, dissolve: {sweep: [0, 1], noise: 2, amount: 0.3, edge: 0.1}}
  - {<<: *one, position: [1.5, -0.5], primitive: mesh, ramp: [maroon, orange, white]}
  - {<<: *one, position: [-1.9, -1.25], velocity: [1.6, 0], size: 0.35, primitive: trail, trail: {width: 1}, dissolve: {sweep: [1, 0], amount: 0.3, edge: true}}
  - {<<: *one, position: [-1.9, -1.75], velocity: [1.6, 0], size: 0.35, primitive: trail, sprite: {shape: star, tiles: [4, 1]}, trail: {width: 1}, scroll: [1.3, 0]}
  - {<<: *one, position: [0.2, -1.5], size: 0.7, primitive: beam, beam: {to: [1.5, 0]}, sprite: soft, ramp: *fire, dissolve: {noise: [6, 2], amount: 0.3}}
test: {frames: [29]}
