# A plume of point sprites whose whole motion is computed in the vertex shader.
# After R. Lopez Mendez's ARM white paper on particle effects (2013).
reference_height: 512         # sizes in pixels are meant for this height, and scale with --size
warmup: 2
camera: {type: perspective, position: [0.3, 1.0, 4.4], target: [0.3, 0.9, 0], fov: 40}
emitters:
  - name: smoke
    stateless: true           # nothing is stepped: position follows from birth values and gravity
    pool: 420                 # an expired particle starts again with the same values
    delay: {min: 0, max: 1}
    life: {min: 0.001, max: 1}
    shape: {type: disc, radius: 0.5, uniform_by: radius}   # denser in the middle
    speed: 1
    spread: 18
    spread_by: angle
    lean: outward
    forces:
      - {type: gravity, acceleration: [1.6, 3.4, 0]}       # buoyancy and a draught
    primitive: point
    size_unit: pixels
    size: 250
    sprite: puff
    color: "#c9ced6"
    opacity: 0.07
    over_life:
      size: [1, 0]
      opacity: [0, 1, 0]
test: {size: [256, 256]}
