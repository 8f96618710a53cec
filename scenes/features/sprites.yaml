# Every built-in sprite.
size: [96, 96]
frames: 30
emitters:
  - bursts: [{count: 1}]
    life: 2
    position: [-1.3, 1.3]
    size: 1.2
    sprite: soft
  - bursts: [{count: 1}]
    life: 2
    position: [0, 1.3]
    size: 1.2
    sprite: square
  - bursts: [{count: 1}]
    life: 2
    position: [1.3, 1.3]
    size: 1.2
    sprite: disc
  - bursts: [{count: 1}]
    life: 2
    position: [-1.3, 0]
    size: 1.2
    sprite: ring
  - bursts: [{count: 1}]
    life: 2
    position: [0, 0]
    size: 1.2
    sprite: star
  - bursts: [{count: 1}]
    life: 2
    position: [1.3, 0]
    size: 1.2
    sprite: spark
  - bursts: [{count: 1}]
    life: 2
    position: [-1.3, -1.3]
    size: 1.2
    sprite: puff
  - bursts: [{count: 1}]
    life: 2
    position: [0, -1.3]
    size: 1.2
    sprite: snowflake
  - bursts: [{count: 1}]
    life: 2
    position: [1.3, -1.3]
    size: 1.2
    sprite: flame
test: {frames: [29]}
