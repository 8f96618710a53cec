# In linear light, a ramp still goes by sRGB brightness: below white, a little above it, and on a sprite that fades.
size: [96, 32]
frames: 1
hdr: {tone_map: none}
camera: {height: 2}
x-one: &one {bursts: [{count: 1}], size: 1.9, sprite: {shape: disc, falloff: [0, 1]}, ramp: [navy, red, yellow, gray]}
emitters:
  - {<<: *one, position: [-2, 0], color: "#808080"}
  - {<<: *one, intensity: 1.45}
  - {<<: *one, position: [2, 0], sprite: soft, intensity: 2}
