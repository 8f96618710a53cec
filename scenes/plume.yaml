# A column of thick smoke that billows, shadows itself and leans in the wind.
size: [256, 256]
frames: 64
step_rate: 30
loop: true
hdr: {tone_map: aces}
camera: {center: [0.6, 2.7], height: 6}
light: {direction: [2.4, -1.6, -0.9], color: "#fff1de", intensity: 1.7, ambient: "#67718a"}
gas:
  center: [0.7, 2.8, 0]
  size: [4.8, 6, 3.4]
  cells: 128
  burning: 2.5
  expansion: 1.1
  soot: 0.6
  cooling: 0.9
  dissipation: 0.2
  erosion: 0.12
  buoyancy: 3.6
  wind: [0.35, 0, 0]
  turbulence: 9
  eddy_size: 0.35
  swirl: 3
  drag: 0.7
  smoke: {color: "#77726d", density: 22}
  fire: {intensity: 0}
emitters:
  - name: vent
    rate: 22.5
    life: {min: 0.2, max: 0.35}
    position: [0, 0.3, 0]
    shape: {type: disc, radius: 0.2, axis: [0, 1, 0]}
    direction: [0, 1, 0]
    spread: 25
    speed: {min: 1, max: 2.5}
    size: {min: 0.22, max: 0.45}
    feeds: {fuel: 1, heat: 0.6, smoke: 1}
test: {size: [96, 96], frames: [4, 20]}
