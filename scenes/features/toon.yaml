# Threshold then shade: drops merge into a liquid, and puffs into a cloud whose lumps show.
size: [192, 96]
frames: 1
warmup: 1
background: transparent
camera: {height: 4.5}
emitters:
  - name: water
    position: [-2.3, -1.7]
    rate: 30
    life: 2
    direction: 90
    spread: 22
    speed: {min: 3.5, max: 6}
    size: {min: 0.7, max: 1.4}
    color: "#40a8ff"
    forces: [{type: gravity, acceleration: [0, -6]}]
    passes:
      - {type: threshold}
      - {type: shade, highlight: 0.6, radius: 2.5}
      - {type: outline, width: 1.5, color: "#103070"}
  - name: cloud
    position: [2.2, 0]
    bursts: [{count: 14}]
    life: 3
    direction: all
    speed: {min: 0.4, max: 1.5}
    size: {min: 1.6, max: 2.4}
    height: 1.7
    rotation: {min: 0, max: 180}
    color: "#f0e8e0"
    passes:
      - {type: threshold, level: 0.4}
      - {type: shade, relief: 1.2}
