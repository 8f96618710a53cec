# Three eased tracks drawn as graphs, an eased path, and a row of particles that pulse out of step.
size: [96, 96]
frames: 31
emitters:
  - &graph
    rate: 60
    duration: 1
    life: 2
    size: 0.12
    velocity: [-1.1, 0]
    position: {keys: [[0, [-0.7, 0.4]], [1, [-0.7, 1.4]]], ease: out_elastic}
  - {<<: *graph, color: orange, position: {keys: [[0, [0.55, 0.4]], [1, [0.55, 1.4]]], ease: out_bounce}}
  - <<: *graph
    color: cyan
    position: {keys: [[0, [1.8, 0.4]], [0.7, [1.8, 1.4]], [0.85, [1.8, 0.9]]], ease: [in_out_back, hold]}
  - rate: 14
    position: [0, -0.5]
    size: 0.2
    path: {type: orbit, radius: 0.6, angle: 0, angular_speed: 330, ease: out_cubic}
    over_life: {color: {keys: [red, yellow], ease: in_quad}}
  - bursts: [{count: 9}]
    life: 2
    shape: {type: line, from: [-1.6, -1.6], to: [1.6, -1.6], order: sequence, steps: 9}
    size: 0.5
    over_life:
      size: {keys: [0.2, 1, 0.2], cycles: 3, phase: {min: 0, max: 1}}
      color: {keys: [blue, white, blue], cycles: 3, phase: {min: 0, max: 1}}
test: {frames: [30]}
