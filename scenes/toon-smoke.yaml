# A cartoon puff of smoke: cel-shaded balls in one outline, which swell and are eaten away.
size: [192, 192]
reference_height: 192
frames: 23
camera: {center: [0, -0.05], height: 3.7}
params:
  color: "#f4f0ec"
  shadow: "#8c88b0"
  line: "#383050"
  puffs: {value: 9, min: 5, max: 16, help: "Round the cloud's rim"}
x-puff: &puff
  position: [0, -0.15]
  planar: true
  direction: outward
  forces: [{type: drag, coefficient: 8}, {type: gravity, acceleration: [0, 4.5]}]
  sprite: disc
  color: $color
  over_life: {size: {keys: [[0, 0.4], [0.2, 1], [1, 0]], ease: [out_cubic, in_cubic]}}
  passes: [{type: shade, bands: 3, shadow: $shadow}]
emitters:
  - name: specks
    <<: *puff
    bursts: [{count: 7}]
    life: {min: 0.45, max: 0.78}
    shape: {type: ring, radius: 0.4, order: sequence, steps: 7}
    spread: 25
    speed: {min: 8.5, max: 10.5}
    size: {min: 0.16, max: 0.34}

  - name: rim
    <<: *puff
    bursts: [{count: $puffs}]
    life: {min: 0.5, max: 0.78}
    shape: {type: ring, radius: 0.25, order: sequence, steps: $puffs}
    spread: 12
    speed: {min: 4.5, max: 6.5}
    size: {min: 0.8, max: 1.35}
    dissolve: &holes {sweep: [0, 1], noise: 1, pattern: bubbles, roughness: 0.25, amount: [[0.5, 0], [1, 0.75]]}

  - name: heart
    <<: *puff
    bursts: [{count: 3}]
    life: {min: 0.4, max: 0.55}
    shape: {type: ring, radius: 0.1, order: sequence, steps: 3}
    speed: {min: 1.5, max: 3}
    size: {min: 1, max: 1.45}
    dissolve: *holes
passes:
  - {type: outline, width: 2, color: $line}
test: {size: [96, 96], frames: [4, 14]}
