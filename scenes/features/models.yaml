# Tumbling rocks and shining shards, lit by default; a model from a file, inside a bubble that does not hide it.
size: [128, 96]
frames: 30
supersample: 2
background: "#202028"
camera: {height: 4}
emitters:
  - &mesh
    bursts: [{count: 5}]
    life: 2
    primitive: mesh
    mesh: rock
    position: [-1.4, 0.9]
    shape: {type: box, size: [1.6, 1.2, 1]}
    size: 0.9
    color: tan
    tumble: {min: 200, max: 700}
  - {<<: *mesh, position: [-1.4, -0.9], mesh: {shape: shard, shine: 1}, size: 1.2, color: skyblue}
  - {bursts: [{count: 1}], life: 2, primitive: mesh, position: [1.3, 0], mesh: {rim: 0.9}, size: 2.5, color: cyan}
  - {<<: *mesh, bursts: [{count: 1}], position: [1.3, 0], shape: point, mesh: bracket.obj, size: 1.6, color: orange,
     tumble: 40, tumble_axis: [2, -3, 0.5]}
test: {frames: [29]}
