# A ramp, a burning edge and distortion in linear light. The backdrop is bent too.
size: [96, 48]
frames: 30
hdr: {tone_map: reinhard}
background_image: testdark
x-one: &one {bursts: [{count: 1}], life: 2, size: 3}
emitters:
  - {<<: *one, position: [-2.4, 0], ramp: [navy, red, yellow], color: "#c0a080", intensity: 4}
  - {<<: *one, position: [2.2, 0], sprite: square, color: gray, dissolve: {noise: 2, edge: {color: "#4080ff", intensity: 5}}}
  - {<<: *one, size: 4, distort: 0.6}
test: {frames: [29]}
