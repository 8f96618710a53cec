# A fireball that swells, rolls up and cools into smoke. Balls of fuel are thrown out, and their burning does the rest.
params:
  cells: {value: 112, min: 24, max: 256, help: Fewer give a fast draft}
  expansion: {value: 2, min: 0.5, max: 2.4, help: More makes a bigger ball}
  smoke: "#4c4743"
size: [256, 256]
frames: 64
step_rate: 30
hdr: {tone_map: aces, bloom: {strength: 0.15, threshold: 1}}
camera: {center: [0, 0], height: 7}
light: {direction: [2, -2.4, -1], color: "#fff4e8", intensity: 1.6, ambient: "#70788a"}
gas:
  center: [0, 0, 0]
  size: [7, 7, 6.4]
  cells: $cells
  burning: 6
  expansion: $expansion
  soot: 1.2
  cooling: 2.6
  dissipation: 0.5
  erosion: 0.48
  buoyancy: 3.5
  wind: [0, 0.4, 0]
  turbulence: 22
  eddy_size: 0.45
  swirl: 3
  drag: 1.6
  fade: 0.06
  smoke: {color: $smoke, density: 16, shadow: 1.5}
  fire: {intensity: 1.3}
emitters:
  - name: core               # keeps the middle hot, to glow through the soot
    position: [0, -0.7, 0]
    bursts: [{count: 14}]
    life: {min: 0.25, max: 0.6}
    direction: all
    speed: {min: 2, max: 5}
    forces: [{type: drag, coefficient: 4}]
    size: {min: 0.5, max: 0.8}
    feeds: {fuel: 1, heat: 1.6, noise: 1}

  - name: lobes              # small and fast: each becomes one billow
    position: [0, -0.7, 0]
    bursts: [{count: 110}]
    life: {min: 0.08, max: 0.3}
    direction: all
    speed: {min: 6, max: 15}
    forces: [{type: drag, coefficient: 7}]
    size: {min: 0.15, max: 0.42}
    feeds: {fuel: 1.2, heat: 0.8, velocity: 0.4, noise: 1}
test: {size: [64, 64], cells: 32, frames: [4, 14, 28]}
