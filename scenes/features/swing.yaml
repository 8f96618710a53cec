# A sword's swing: the tip's trail in local space, and sparks that leave the blade with some of its velocity.
size: [96, 96]
frames: 12
emitters:
  - name: tip
    position: &hilt [0, -0.8]
    transform: &swing {rotation: {keys: [[0, 170], [0.4, 10]], ease: out_cubic}}
    space: local
    offset: [1.6, 0]
    bursts: [{count: 1}]
    size: 0.35
    color: lightblue
    primitive: trail
    trail: {duration: 0.25, points: 24}
  - name: sparks
    position: *hilt
    transform: *swing
    shape: {type: line, from: [1, 0], to: [1.6, 0]}
    rate: 200
    duration: 0.25
    direction: 0
    speed: 2
    inherit_velocity: 0.15
    size: 0.08
    color: orange
    primitive: streak
test: {frames: [7]}
