# With hdr an emitter's passes work on linear light, and their colours are still written in sRGB.
size: [96, 48]
frames: 1
background: transparent
supersample: 2
hdr: true
camera: {height: 2}
emitters:
  - {name: flame, bursts: [{count: 1}], position: [-1, 0], size: 1.6, blend: additive,
     passes: [{type: ramp}, {type: glow, radius: 6}]}
  - {name: card, bursts: [{count: 1}], position: [1, 0], size: 1.3, sprite: testcard, intensity: 2,
     passes: [{type: adjust, hue: -70, brightness: 1.2}, {type: outline, width: 3, color: "#4080c0"}]}
