# Blending in 8 bits, as a phone would.
size: [96, 96]
frames: 30
precision: 8bit
background: black
emitters:
  - bursts: [{count: 30}]
    life: 2
    planar: true
    shape: {type: disc, radius: 1}
    size: 1.6
    opacity: 0.15
    color: {min: orange, max: cyan}
# Drivers round each 8-bit blend and texture read their own way, and the errors add up layer by layer.
test: {frames: [29], tolerance: 8}
