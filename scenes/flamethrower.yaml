# A jet of fuel that lights, slows, rolls over and turns to soot.
params:
  cells: {value: 144, min: 24, max: 256, help: Fewer give a fast draft}
  seconds: {value: 1.2, min: 0.2, max: 1.2, help: How long it fires}
  fuel: {value: 1.3, min: 0.5, max: 1.6}
size: [384, 192]
frames: 80
step_rate: 60
hdr: {tone_map: aces, bloom: {strength: 0.15, threshold: 1}}
camera: {center: [3.7, 0.9], height: 4.1}
light: {direction: [1, -2.4, -1], color: "#fff4e8", intensity: 1.4, ambient: "#70788a"}
gas:
  center: [3.6, 0.9, 0]
  size: [8.2, 4, 2.8]
  cells: $cells
  burning: 4
  expansion: 1.3
  soot: 0.5
  cooling: 3.6
  dissipation: 1
  erosion: 0.25
  buoyancy: 4.5
  turbulence: 28
  eddy_size: 0.35
  swirl: 3
  drag: 1.6
  fade: 0.06
  smoke: {color: "#403c39", density: 12}
  fire: {intensity: 1.8, density: 8}
emitters:
  - name: jet
    rate: 90
    duration: $seconds
    life: {min: 0.2, max: 0.55}
    direction: [1, 0.03, 0]
    spread: 4
    speed: {min: 10, max: 13}
    forces: [{type: drag, coefficient: 1.8}]
    size: {min: 0.3, max: 0.45}
    over_life: {size: [0.3, 0.8, 1]}
    feeds: {fuel: $fuel, heat: 0.9, velocity: 0.8}
test: {size: [96, 48], cells: 40, frames: [12, 40]}
