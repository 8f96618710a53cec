# A plume of point sprites whose whole motion is computed in the vertex shader.
# After R. Lopez Mendez's ARM white paper on particle effects (2013).
size: [768, 768]
reference_height: 768         # sizes in pixels are meant for this height, and scale with --size
warmup: 2
camera: {type: perspective, position: [0.8, 2.9, 10], target: [0.8, 2.9, 0], fov: 46}
light: {direction: [2, -1.5, -0.5], intensity: 1.1, ambient: "#555b6a"}
emitters:
  - name: smoke
    stateless: true           # nothing is stepped: position follows from birth values and gravity
    pool: 560                # an expired particle starts again with the same values
    delay: {min: 0, max: 1}
    life: {min: 0.001, max: 1}
    shape: {type: disc, radius: 0.5, uniform_by: radius}   # denser in the middle
    speed: 1
    spread: 18
    spread_by: angle
    lean: outward
    forces:
      - {type: gravity, acceleration: [5, 14, 0]}          # buoyancy and a draught
    primitive: point
    size_unit: pixels
    size: 250
    sprite: puff
    color: "#e4e0da"
    opacity: 0.07
    resolution: 0.5           # drawn at half the size and scaled up, which such soft sprites do not show
    over_life:
      size: [1, 0]
      opacity: [0, 1, 0]
    lit: {shadow: 1.5, relief: 1}
test: {size: [192, 192]}
