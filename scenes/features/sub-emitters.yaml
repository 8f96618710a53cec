# Births at a parent's birth, along its path, at its impact and at its death, and one generation more.
size: [96, 96]
frames: 30
emitters:
  - name: shell
    bursts: [{count: 1}]
    life: 0.7
    position: [-1.5, 1]
    velocity: [4, -5]
    color: cyan
    colliders: [{type: plane, point: [0, -1], restitution: 1}]
    sub_emitters:
      - {emitter: ring, when: birth, count: 16}
      - {emitter: dots, when: path, rate: 30, probability: 0.8, inherit: {color: true}}
      - {emitter: ring, when: collision, count: 16, inherit: {velocity: 0.05}}
      - {emitter: stars, when: death, count: 6}
  - name: ring
    planar: true
    shape: {type: ring, radius: 0, order: sequence, steps: 16}
    direction: outward
    speed: 0.4
    color: orange
  - name: dots
    size: 0.13
  - name: stars
    planar: true
    direction: all
    speed: 2.5
    sub_emitters: [{emitter: dots, when: path, rate: 25}]
test: {frames: [29]}
