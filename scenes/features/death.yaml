# Death outside a region, under an opacity, and out of view.
size: [96, 96]
frames: 30
emitters:
  - rate: 300
    life: 1
    size: 0.09
    planar: true
    position: [-1, 0]
    direction: all
    speed: 2
    death: {outside: {center: [-1, 0], size: [1.4, 2.4]}}
  - rate: 300
    life: 1
    size: 0.09
    planar: true
    position: [1, 0]
    direction: all
    speed: 1.5
    color: orange
    over_life: {opacity: [1, 0]}
    death: {opacity_below: 0.5}
  - rate: 12
    position: [0, 1]
    speed: 5
    velocity: [{min: -1, max: 1}, 0]
    forces: [gravity]
    color: cyan
    size: 0.2
    death: {leaves_view: true}
test: {frames: [29]}
