# Divergence-free noise carrying smoke round a sphere.
# After R. Bridson, J. Hourihan and M. Nordenstam, "Curl-noise for procedural fluid flow" (2007).
warmup: 5
step_rate: 30
background: "#0c0f16"
supersample: 2
camera: {type: perspective, position: [0, 2.5, 8], target: [0, 2.35, 0], fov: 38}
light: {direction: [2, -1.2, -1], intensity: 0.9, ambient: "#3c4458"}
emitters:
  - name: smoke
    rate: 16000
    life: {min: 3.6, max: 4.6}
    shape: {type: line, from: [-0.4, 0], to: [0.4, 0], scatter: 0.025}
    forces:
      # The steady stream and the noise both part round the emitter's spheres.
      - {type: curl, velocity: [0, 1, 0], strength: 0.3, scale: 1.3, frequency: 0.25}
      - {type: curl, strength: 1.1, scale: 0.9, octaves: 2, frequency: 0.2, over_life: [0, 0.4, 1, 1]}
    colliders:
      - {type: sphere, center: [0, 1.7, 0], radius: 0.62, response: none, draw: solid, color: "#b4552f"}
    size: 0.095
    opacity: 0.06
    over_life:
      size: [0.7, 1, 1.6]
      color: ["#ffffff", "#bfe0ff", "#7fa8e8"]
      opacity: [[0, 0], [0.06, 1], [0.6, 0.8], [1, 0]]
    lit: {shadow: 1.2, relief: 0}
    resolution: 0.5           # only the ball needs the supersampling
test: {size: [160, 160], frames: [59]}
