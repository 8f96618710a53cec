# A fire that loops. Pockets of fuel flare over a bed of coals, and the gas carries sparks up.
params:
  cells: {value: 80, min: 24, max: 200, help: Fewer give a fast draft}
  fuel: {value: 2.6, min: 1, max: 3.5, help: More makes taller flames}
  wind: {value: 0, min: -1, max: 1}
size: [192, 256]
frames: 40
loop: true
hdr: {tone_map: aces, bloom: {strength: 0.08, radius: 0.04, threshold: 1}}
camera: {center: [0, 0.95], height: 2.3}
gas:
  center: [0, 0.95, 0]
  size: [1.7, 2.2, 1.4]
  cells: $cells
  burning: 6
  expansion: 0
  soot: 0.025
  cooling: 8
  dissipation: 1.5
  erosion: 0.01
  buoyancy: 12
  wind: [$wind, 0.6, 0]
  turbulence: 7
  eddy_size: 0.25
  swirl: 1.5
  fade: 0.07
  fire: {temperature: 1950, intensity: 4.4, density: 2.5}
emitters:
  - name: coals
    rate: 45
    life: {min: 0.3, max: 0.6}
    position: [0, 0.17, 0]
    shape: {type: disc, radius: 0.44, axis: [0, 1, 0]}
    size: {min: 0.12, max: 0.3}
    over_life: {opacity: [0, 1, 1, 0]}
    feeds: {fuel: $fuel, heat: 0.45, noise: 0.8}

  - name: sparks
    rate: 15
    life: {min: 0.5, max: 0.8}
    position: [0, 0.3, 0]
    shape: {type: disc, radius: 0.3, axis: [0, 1, 0]}
    forces: [{type: gas, coefficient: 9}, {type: wander, strength: 3, frequency: 1.5}]
    primitive: streak
    stretch: 0.025
    size: {min: 0.012, max: 0.024}
    intensity: 5
    over_life: {color: ["#ffd890", "#ff8a28", "#d03008"], opacity: [0, 1, 1, 0]}
    blend: additive
test: {size: [48, 64], cells: 24, frames: [0, 30]}
