# Emitters drawn at a lower resolution. Solids that hide them keep their sharp outlines.
size: [128, 80]
frames: 1
background: "#8098b0"
camera: {type: perspective, position: [0, 1.5, 6], target: [0, 0.8, 0], fov: 30}
emitters:
  - name: mist
    bursts: [{count: 24}]
    position: [-0.7, 0.8, -0.6]
    shape: {type: box, size: [3, 1.6, 2]}
    size: 1.1
    sprite: testcard
    opacity: 0.8
    resolution: 0.25
    colliders:
      - {type: plane, draw: solid, color: "#405030"}
      - {type: sphere, center: [-1, 0.8, 0.9], radius: 0.5, draw: solid, color: "#202020"}
      - {type: sphere, center: [-0.3, 1.2, -0.2], radius: 0.35, draw: solid, color: "#b4552f"}
      - {type: box, center: [1.2, 0.6, 0.5], size: [0.5, 1.2, 0.5], draw: solid, color: white}
  - name: stain
    bursts: [{count: 1}]
    position: [1.6, 1, 0]
    size: 1.8
    sprite: disc
    color: orange
    blend: multiply
    resolution: 0.5
