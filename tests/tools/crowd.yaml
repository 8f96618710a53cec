# Enough particles to be split between threads, in every stage that is.
frames: 6
emitters:
  - name: parents
    bursts: [{count: 20000}]
    life: {min: 0.05, max: 0.3}
    shape: {type: sphere, radius: 1}
    direction: outward
    speed: 3
    forces: [gravity, {type: separation, radius: 0.06}, {type: curl, octaves: 1}]
    colliders: [{type: plane, point: [0, -1]}]
    sub_emitters: [{emitter: children, when: death, inherit: {velocity: 1}}, {emitter: children, when: collision}]
  - name: children
