# A ring, an arc of a disc, discs uniform by area and by radius, and a rectangle with its outline.
size: [96, 96]
frames: 30
emitters:
  - &flat
    planar: true
    bursts: [{count: 250}]
    size: 0.08
    position: [-1.3, 1]
    shape: ring
  - <<: *flat
    position: [0, 1]
    shape: {type: disc, inner_radius: 0.25, arc: 270, arc_start: 45}
  - <<: *flat
    position: [1.3, 1]
    shape: disc
  - <<: *flat
    position: [-1.3, -1]
    shape: {type: disc, uniform_by: radius}
  - <<: *flat
    position: [0, -1]
    shape: {type: rectangle, size: [0.8, 1.4]}
  - <<: *flat
    position: [1.3, -1]
    shape: {type: rectangle, size: [0.8, 1.4], surface: true}
test: {frames: [29]}
