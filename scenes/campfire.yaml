# A fire that loops. Small pockets of fuel flare over a bed of coals, and the gas carries sparks up.
size: [256, 256]
frames: 48
step_rate: 30
loop: true
hdr: {tone_map: aces, bloom: {strength: 0.12, threshold: 1}}
camera: {center: [0, 1.25], height: 3}
gas:
  center: [0, 1.25, 0]
  size: [2, 3, 1.6]
  cells: 112
  burning: 7
  expansion: 0.3
  soot: 0.03
  cooling: 5.5
  dissipation: 1.5
  erosion: 0.01
  buoyancy: 11
  turbulence: 12
  eddy_size: 0.3
  swirl: 3
  fade: 0.08
  fire: {temperature: 1950, intensity: 2.2, density: 5}
emitters:
  - name: coals
    rate: 70
    life: {min: 0.3, max: 0.6}
    position: [0, 0.15, 0]
    shape: {type: disc, radius: 0.5, axis: [0, 1, 0]}
    size: {min: 0.14, max: 0.32}
    over_life: {opacity: [0, 1, 1, 0]}
    feeds: {fuel: 1.7, heat: 0.5, noise: 0.8}
  - name: sparks
    rate: 15
    life: {min: 0.6, max: 1.1}
    position: [0, 0.3, 0]
    shape: {type: disc, radius: 0.4, axis: [0, 1, 0]}
    forces: [{type: gas, coefficient: 9}, {type: wander, strength: 5, frequency: 1.5}]
    primitive: streak
    stretch: 0.025
    size: {min: 0.012, max: 0.024}
    intensity: 5
    over_life: {color: ["#ffd890", "#ff8a28", "#d03008"], opacity: [0, 1, 1, 0]}
    blend: additive
test: {size: [96, 96], frames: [4, 20]}
