# Top to bottom: steady, varied, ramped, repeating bursts, a start with a duration, a delay, and a cap.
size: [96, 96]
frames: 30
emitters:
  - &row
    rate: 20
    position: [-1.8, 1.5]
    velocity: [3.6, 0]
    size: 0.16
  - <<: *row
    position: [-1.8, 1]
    rate: {mean: 25, variance: 25}
    rate_interval: 0.15
  - <<: *row
    position: [-1.8, 0.5]
    rate_over_time: [[0, 0], [1, 2]]
  - <<: *row
    position: [-1.8, 0]
    rate: 0
    bursts: [{count: {min: 4, max: 9}, interval: 0.25, times: 3}]
    shape: {scatter: 0.07}
  - <<: *row
    position: [-1.8, -0.5]
    start: 0.3
    duration: 0.4
  - <<: *row
    position: [-1.8, -1]
    delay: {min: 0, max: 0.3}
  - <<: *row
    position: [-1.8, -1.5]
    max_alive: 5
test: {frames: [29]}
