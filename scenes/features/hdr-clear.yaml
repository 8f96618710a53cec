# Light far past white on a transparent background: each channel stops at white, and alpha carries the halo.
size: [64, 48]
frames: 1
hdr: {tone_map: none, bloom: {strength: 0.4}}
emitters:
  - {bursts: [{count: 1}], position: [-1, 0], size: 2.2, color: "#ff6020", intensity: 6, blend: additive}
  - {bursts: [{count: 1}], position: [1.2, 0], size: 1.6, sprite: disc, color: "#4080ff", opacity: 0.5, intensity: 5}
