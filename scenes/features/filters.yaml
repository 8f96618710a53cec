# Glow, ramp, adjust and the other keys of the built-in passes, each on an emitter of its own.
size: [240, 96]
frames: 1
background: "#405060"
camera: {height: 4, center: [1, 0]}
x-one: &one {bursts: [{count: 1}], size: 1.8}
x-card: &card {<<: *one, sprite: testcard, size: 1.5}
emitters:
  - {name: glow, <<: *card, size: 1, position: [-3, 1],
     passes: [{type: glow, radius: 10, strength: 4, threshold: 0.3}]}
  - {name: aura, <<: *one, size: 0.9, sprite: square, opacity: 0.7, rotation: 30, position: [-1, 1],
     passes: [{type: glow, radius: 8, strength: 3, color: "#ff30c0d0"}]}
  - {name: ramp, <<: *card, position: [1, 1], passes: [{type: ramp, colors: ["#0000ff80", red, lime, white]}]}
  - {name: adjust, <<: *card, position: [3, 1],
     passes: [{type: adjust, levels: [0.15, 0.8], gamma: 1.5,
               hue: 100, saturation: 1.4, brightness: 0.8, opacity: 0.9}]}
  - {name: dither, <<: *card, position: [-3, -1], opacity: 0.8, intensity: 1.5,
     passes: [{type: palette, colors: sweetie-16, dither: 0.8, alpha_dither: 0.9}]}
  - {name: smooth, <<: *one, size: 2.6, color: gold, position: [-1, -1],
     passes: [{type: threshold, level: 0.3, softness: 0.4},
              {type: shade, bands: 0, lumps: 0.5, shadow: "#400020e0", direction: [-1, 1, -1]}]}
  - {name: bevel, <<: *card, position: [5, 1], passes: [{type: shade, bands: 4, lumps: 0, radius: 7, highlight: 0.8}]}
  - {name: blocks, <<: *one, size: 3, color: tomato, position: [5, -1],
     passes: [{type: pixelate, size: 4}, {type: threshold}, {type: shade, highlight: 0.8}, {type: outline, width: 7}]}
  - {name: ring, <<: *one, color: cyan, position: [1, -1],
     passes: [{type: outline, width: 5, level: 0.3, color: "#ff8000c0"}]}
  - {name: corners, <<: *one, size: 0.9, sprite: square, opacity: 0.7, position: [3, -1],
     passes: [{type: outline, width: 4, corners: true, color: yellow}]}
