# Crowds of a coloured sprite at four pixels and under, where the shader holds its texels.
size: [128, 64]
frames: 1
background: black
emitters:
  - name: four
    position: [-2, 0]
    bursts: [{count: 1000}]
    shape: {type: box, size: [4, 9, 0]}
    size_unit: pixels
    size: {min: 1, max: 4}
    height: {min: 1, max: 4}
    rotation: {min: 0, max: 360}
    sprite: testcard
  - name: two
    position: [2, 0]
    bursts: [{count: 1200}]
    shape: {type: box, size: [4, 4, 0]}
    size_unit: pixels
    size: {min: 1, max: 2}
    sprite: testcard
