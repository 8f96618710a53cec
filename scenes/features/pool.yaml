# A fixed pool that repeats its values, beside one that draws them afresh.
size: [96, 96]
frames: 30
emitters:
  - &pool
    pool: 40
    delay: {min: 0, max: 0.3}
    life: 0.4
    position: [-1, -1.5]
    speed: 7
    spread: 14
    size: 0.18
  - <<: *pool
    pool: {count: 40, redraw: true}
    position: [1, -1.5]
    color: orange
test: {frames: [17, 29]}
