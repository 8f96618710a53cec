# A fire that loops. Pockets of fuel flare over a bed of coals, and the gas carries sparks up.
params:
  cells: {value: 104, min: 24, max: 200, help: Fewer give a fast draft}
  fuel: {value: 1.9, min: 0.5, max: 3, help: More makes taller flames}
  wind: {value: 0, min: -1, max: 1}
size: [192, 256]
frames: 48
step_rate: 30
loop: true
hdr: {tone_map: aces, bloom: {strength: 0.12, threshold: 1}}
camera: {center: [0, 1.2], height: 2.7}
gas:
  center: [0, 1.2, 0]
  size: [1.9, 2.7, 1.6]
  cells: $cells
  burning: 5.5
  soot: 0.03
  cooling: 5.5
  dissipation: 1.5
  erosion: 0.01
  buoyancy: 9
  wind: [$wind, 0.3, 0]
  turbulence: 9
  eddy_size: 0.25
  swirl: 3
  fade: 0.07
  fire: {temperature: 1950, intensity: 2.2, density: 5}
emitters:
  - name: coals
    rate: 70
    life: {min: 0.3, max: 0.6}
    position: [0, 0.17, 0]
    shape: {type: disc, radius: 0.52, axis: [0, 1, 0]}
    size: {min: 0.12, max: 0.3}
    over_life: {opacity: [0, 1, 1, 0]}
    feeds: {fuel: $fuel, heat: 0.45, noise: 0.8}

  - name: sparks
    rate: 15
    life: {min: 0.5, max: 0.95}
    position: [0, 0.3, 0]
    shape: {type: disc, radius: 0.4, axis: [0, 1, 0]}
    forces: [{type: gas, coefficient: 9}, {type: wander, strength: 5, frequency: 1.5}]
    primitive: streak
    stretch: 0.025
    size: {min: 0.012, max: 0.024}
    intensity: 5
    over_life: {color: ["#ffd890", "#ff8a28", "#d03008"], opacity: [0, 1, 1, 0]}
    blend: additive
test: {size: [48, 64], cells: 24, frames: [0, 30]}
