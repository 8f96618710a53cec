# In linear light, a pass's darkest colours keep their value, which a high exposure shows.
size: [96, 32]
frames: 1
hdr: {tone_map: none, exposure: 40}
camera: {height: 2}
x-one: &one {bursts: [{count: 1}], size: 1.6, sprite: disc}
emitters:
  - {name: line, <<: *one, position: [-2, 0], passes: [{type: ramp, colors: [black, "#0a0502"]}]}
  - {name: curve, <<: *one, passes: [{type: ramp, colors: [black, "#020b0f"]}]}
  - {name: both, <<: *one, position: [2, 0], sprite: soft, size: 2, passes: [{type: ramp, colors: [black, "#10200c"]}]}
