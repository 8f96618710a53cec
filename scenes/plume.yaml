# A column of thick smoke that loops. Fuel that burns unseen makes it swell into billows, which shadow each other.
params:
  cells: {value: 104, min: 24, max: 200, help: Fewer give a fast draft}
  color: "#6f6a65"
  wind: {value: 0.25, min: -0.4, max: 0.4}
size: [256, 256]
frames: 64
step_rate: 30
loop: true
hdr: {tone_map: aces}
camera: {center: [0.25, 2.75], height: 6}
light: {direction: [2.6, -1.4, -0.6], color: "#fff1de", intensity: 1.9, ambient: "#67718a"}
gas:
  center: [0.25, 2.75, 0]
  size: [6, 6, 4]
  cells: $cells
  burning: 2
  expansion: 1.1
  soot: 0.9
  cooling: 0.7
  dissipation: 0.1
  erosion: 0.14
  buoyancy: 3.2
  wind: [$wind, 0.55, 0]
  turbulence: 6
  eddy_size: 0.35
  swirl: 3
  drag: 0.9
  fade: 0.09
  smoke: {color: $color, density: 24, shadow: 1.4}
  fire: {intensity: 0}
emitters:
  - name: vent
    rate: 22.5
    life: {min: 0.2, max: 0.35}
    position: [0, 0.4, 0]
    shape: {type: disc, radius: 0.16, axis: [0, 1, 0]}
    direction: [0, 1, 0]
    spread: 22
    speed: {min: 1, max: 2.5}
    size: {min: 0.22, max: 0.42}
    feeds: {fuel: 1, heat: 0.6, smoke: 1}
test: {size: [64, 64], cells: 24, frames: [0, 40]}
