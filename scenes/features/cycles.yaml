# Births counted in steps. On the left, rounds that widen as they run; in the middle, libGDX's way of counting, with a
# head start; on the right, one arrow that is always alive, and turns over as its width passes 0.
size: [96, 48]
frames: 40
camera: {height: 2}
background: "#181820"
integrator: late_euler
test: {frames: [8, 22, 39]}
emitters:
  - name: rounds
    position: [-1.3, -0.8]
    shape: line
    rate: 120
    life: 0.9
    speed: 1.8
    size: 0.16
    color: orange
    cycle: {delay: 0.1, duration: {min: 0.2, max: 0.4}, width: {curve: [0, 1]}}
  - name: saved
    position: [0, -0.8]
    counting: milliseconds
    rate: 40
    max_alive: 14
    life: 0.8
    speed: 2
    spread: 20
    over_life: {speed: [1, 0.5]}
    size: 0.2
    color: skyblue
    cycle: {duration: 0.6, rate: {curve: [[0, 0], [0.3, 0], [0.31, 1]]}, head_start: {to: {min: 0, max: 0.4}}}
  - name: arrow
    position: [1.3, 0]
    min_alive: 1
    life: 0.9
    size: 1.1
    height: 1.1
    tween: {size: -1.6}
    sprite: {texture: arrow.png, mirror: by_size}
