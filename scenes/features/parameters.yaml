# Parameters as a colour, a ramp, a word and a number in arithmetic, and a variant that changes them.
size: [96, 96]
frames: 20
params:
  hot: "#ffd080"
  fade: [white, $hot, "#80200000"]
  form: ring
  power: {value: 1.5, min: 0, max: 3, help: How hard it bursts.}
variants:
  ice: {params.hot: "#60c0ff", params.power: 1}
emitters:
  - planar: true
    shape: {type: $form, radius: 0.2 * $power}
    bursts: [{count: 20 * $power}]
    direction: outward
    speed: {min: $power, max: 2 * $power}
    size: 0.3
    over_life: {color: $fade}
test: {frames: [12]}
