# Enough cells for the gas to be shared between threads, with every part of the solver at work.
frames: 7
step_rate: 15
fps: 15
gas: {size: [3, 4, 3], cells: 32, expansion: 1, wind: [0.3, 0, 0.1], erosion: 0.01}
emitters:
  - {rate: 40, speed: 3, spread: 50, feeds: true, colliders: [{type: sphere, center: [0.2, 1, 0], radius: 0.4}]}
  - {rate: 40, forces: [{type: gas, coefficient: 5}]}
