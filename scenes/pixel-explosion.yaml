# A pixel-art explosion, 64 pixels square, in eight colours with a closed outline.
size: [64, 64]
fps: 20
frames: 16
params:
  colors: ["#201428", "#483850", "#786878", "#a82830", "#e85820", "#ffa030", "#ffe060", "#fffce8"]
  puffs: {value: 9, min: 4, max: 16}
  dither: {value: 0.25, min: 0, max: 1}
emitters:
  - name: smoke
    bursts: [{count: $puffs, time: 0.1}]
    life: {min: 0.5, max: 0.65}
    position: [0, -0.15]
    planar: true
    shape: {type: ring, radius: 0.55, order: sequence, steps: $puffs}
    direction: outward
    spread: 20
    speed: {min: 2, max: 4.5}
    forces: &air [{type: drag, coefficient: 6}, {type: gravity, acceleration: [0, 4]}]
    sprite: disc
    size: {min: 0.7, max: 1.2}
    color: "#887888"
    over_life: {size: {keys: [[0, 0.6], [0.25, 1], [1, 0]], ease: [out_quad, in_quad]}}
    passes: [{type: shade, bands: 2, shadow: "#807898"}]

  - name: fire
    bursts: [{count: $puffs}, {count: 3, time: 0.04}]
    life: {min: 0.35, max: 0.55}
    position: [0, -0.15]
    planar: true
    shape: {type: disc, radius: 0.25, order: sequence, steps: $puffs}
    direction: outward
    speed: {min: 3, max: 7}
    forces: *air
    sprite: {shape: disc, falloff: [0.45, 0.8, 1]}
    size: {min: 1, max: 1.5}
    ramp: [[0.1, "#a82830"], [0.3, "#e85820"], [0.5, "#ffa030"], [0.7, "#ffe060"], [0.9, "#fffce8"]]
    dissolve: {noise: 2, pattern: bubbles, amount: [[0.45, 0], [1, 1]]}
    over_life: {size: {keys: [[0, 0.5], [0.3, 1], [1, 0.7]], ease: out_quad}, intensity: [1.3, 0.75, 0.4, 0.15]}

  - name: flash
    bursts: [{count: 1}]
    life: 0.1
    position: [0, -0.15]
    sprite: {shape: polygon, sides: 8, inset: 0.45, falloff: [0, 1, 1]}
    ramp: ["#ffe060", "#fffce8"]
    size: 2
    over_life: {size: [1, 1.8]}

  - name: sparks
    bursts: [{count: 9, time: 0.05}]
    life: {min: 0.3, max: 0.55}
    planar: true
    shape: {type: ring, radius: 0.5, order: sequence, steps: 9}
    direction: outward
    spread: 20
    speed: {min: 5, max: 7.5}
    forces: [{type: drag, coefficient: 6}, {type: gravity, acceleration: [0, -2]}]
    sprite: {shape: square, filter: nearest}
    size_unit: pixels
    size: 2
    over_life: {color: ["#fffce8", "#ffe060", "#ffa030", "#e85820"], size: [1, 1, 0.5]}
passes:
  - {type: palette, colors: $colors, dither: $dither}
  - {type: outline, width: 1, color: "#201428"}
test: {frames: [1, 3, 8]}
