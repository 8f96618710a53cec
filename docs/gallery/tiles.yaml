# The labelled pictures of the docs, for `make pictures`. Each is {label: keys}, and shows its scene at 1 s.
# The keys are those of one particle that lives for 2 s, or with `emitters` a whole scene.
sprites:
  soft: {sprite: soft}
  square: {sprite: square}
  disc: {sprite: disc}
  ring: {sprite: ring}
  star: {sprite: star}
  spark: {sprite: spark}
  puff: {sprite: puff}
  snowflake: {sprite: snowflake}
  flame: {sprite: flame}
  testcard: {sprite: testcard}
  polygon: {sprite: polygon}
  spike: {sprite: spike, height: 1}
figures:
  "ring, thickness: 0.1": {sprite: {shape: ring, thickness: 0.1}}
  "ring, arc: 140": {sprite: {shape: ring, arc: 140}}
  "taper: [0, 1, 0], smooth": {sprite: {shape: ring, arc: 240, thickness: 0.5, taper: {keys: [0, 1, 0], smooth: true}}}
  "falloff: [1, 0]": {sprite: {shape: ring, thickness: 0.6, falloff: [1, 0]}}
  "ring with a texture": {sprite: {shape: ring, thickness: 0.45, texture: testcard, tiles: [8, 1]}}
  "disc, arc: 300": {sprite: {shape: disc, arc: 300}}
  "polygon, sides: 3": {sprite: {shape: polygon, sides: 3}}
  "thickness: 0.15": {sprite: {shape: polygon, thickness: 0.15}}
  "sides: 5, inset: 0.5": {sprite: {shape: polygon, sides: 5, inset: 0.5}}
  "sides: 4, inset: 0.75": {sprite: {shape: polygon, sides: 4, inset: 0.75}}
  "spike, thickness: 0.2": {sprite: {shape: spike, thickness: 0.2}}
  "spike, an eased taper": {sprite: {shape: spike, thickness: 0.5, taper: {keys: [[0, 0], [0.75, 1], [1, 0]], ease: [out_sine, in_circ]}}}
materials:
  "dissolve: true": {sprite: square, dissolve: true}
  "pattern: bubbles": {sprite: square, dissolve: {pattern: bubbles, noise: 3}}
  "pattern: cracks, an edge": {sprite: polygon, color: steelblue, dissolve: {pattern: cracks, amount: 0.4, edge: {width: 0.2, color: white}}}
  "sweep, with noise": {sprite: testcard, dissolve: {sweep: [1, 0], noise: 5, edge: true}}
  "on a ring": {sprite: {shape: ring, thickness: 0.6}, dissolve: {noise: [3, 6]}}
  "on a mesh": {primitive: mesh, mesh: {back_faces: true}, color: skyblue, dissolve: {noise: [6, 3], amount: 0.4, edge: true}}
  "ramp, on a flame": {sprite: {shape: flame, monochrome: true}, ramp: [navy, dodgerblue, aqua, white]}
  "ramp in bands": {sprite: {shape: disc, falloff: [0, 1]}, ramp: [[0.25, red], [0.27, orange], [0.55, orange], [0.57, lightyellow]]}
  "ramp and softness": {sprite: disc, ramp: [darkred, red, orange, lightyellow], dissolve: {sweep: [0, -1], noise: [5, 2], softness: 0.5}}
  "scroll": {sprite: testcard, scroll: [0.4, 0]}
  "tiles: 3": {sprite: {shape: star, tiles: 3}}
  "distort":
    background_image: testcard
    emitters: [{bursts: [{count: 1}], life: 2, size: 3.4, sprite: {shape: ring, thickness: 0.6, falloff: [0, 1, 0]}, distort: 0.25}]
meshes:
  sphere: &mesh {primitive: mesh, size: 2.1, color: tan, tumble: 35, tumble_axis: [1, 1, 0], mesh: sphere}
  cube: {<<: *mesh, mesh: cube}
  cylinder: {<<: *mesh, mesh: cylinder}
  cone: {<<: *mesh, mesh: cone}
  plane: {<<: *mesh, mesh: plane}
  rock: {<<: *mesh, mesh: rock, size: 3}
  shard: {<<: *mesh, mesh: shard, size: 3}
  coin:
    <<: *mesh
    mesh: coin
    size: 3
    color: white
    tumble_axis: [0, -1, 0]
    sprite: {shape: polygon, sides: 5, inset: 0.45, rotation: 90, background: silver}
    ramp: [[0.1, "#a04810"], [0.4, "#ffb820"], [0.7, "#fff8c0"]]
  "rim: 0.9": {<<: *mesh, color: aqua, size: 3, mesh: {rim: 0.9}}
  "beam, core: 0.3": &beam {primitive: beam, position: [-1.5, 0], size: 0.6, color: "#5070ff", beam: {to: [3, 0], core: 0.3}}
  "jitter: 0.3": {<<: *beam, size: 0.4, beam: {to: [3, 0], core: 0.3, jitter: 0.3}}
  "forks: 4": {<<: *beam, size: 0.4, beam: {to: [3, 0], core: 0.3, jitter: 0.3, forks: 4}}
passes:
  no pass: &puffs
    emitters:
      - {bursts: [{count: 11}], life: 2, planar: true, shape: {type: disc, radius: 1.15}, size: {min: 1.2, max: 2}, color: "#58b0f0"}
  blur: {<<: *puffs, passes: [{type: blur, radius: 16}]}
  threshold: {<<: *puffs, passes: [{type: threshold}]}
  "threshold, shade": {<<: *puffs, passes: [{type: threshold}, {type: shade}]}
  "threshold, outline": {<<: *puffs, passes: [{type: threshold}, {type: outline, width: 3, color: white}]}
  "threshold, glow": {<<: *puffs, passes: [{type: threshold}, {type: glow}]}
  ramp: {<<: *puffs, passes: [{type: ramp}]}
  adjust: {<<: *puffs, passes: [{type: adjust, hue: 120}]}
  pixelate: {<<: *puffs, passes: [{type: pixelate, size: 8}]}
  "pixelate, palette": {<<: *puffs, passes: [{type: ramp}, {type: pixelate, size: 4}, {type: palette, colors: pico-8, dither: 1}]}
