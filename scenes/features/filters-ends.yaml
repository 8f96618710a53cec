# The built-in passes at the ends of their ranges: the least glow, one band, a faint dither, and a square cut short.
size: [158, 80]
frames: 1
background: "#405060"
camera: {height: 4}
x-one: &one {bursts: [{count: 1}], size: 1.8}
x-card: &card {<<: *one, sprite: testcard, size: 1.6}
emitters:
  - {name: rim, <<: *one, size: 1.2, sprite: disc, color: red, position: [-3, 1],
     passes: [{type: glow, radius: 3, strength: 3, color: yellow}]}
  - {name: steps, <<: *one, size: 2.4, position: [-1, 1], sprite: {shape: disc, falloff: [0, 1]},
     passes: [{type: ramp, colors: [[0.3, navy], [0.31, red], [0.6, red], [0.61, yellow], [0.9, yellow], [0.91, white]]}]}
  - {name: dither, <<: *card, position: [1.2, 1], passes: [{type: palette, colors: [red, lime, blue, white, black], dither: 0.4}]}
  - {name: flat, <<: *one, size: 3.6, color: "#808060", position: [-3, -1],
     passes: [{type: threshold}, {type: shade, bands: 1, highlight: 0.45}]}
  - {name: rounded, <<: *one, size: 2.6, color: tomato, position: [-1, -1],
     passes: [{type: pixelate, size: 3}, {type: threshold}, {type: shade, bands: 0}, {type: outline, width: 4}]}
  - {name: cut, <<: *card, size: 2.4, position: [3, -1], passes: [{type: pixelate, size: 13}]}
