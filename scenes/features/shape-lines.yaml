# A line, a polyline and a curve through the same points.
size: [96, 96]
frames: 30
emitters:
  - bursts: [{count: 60}]
    shape: {type: line, from: [-1.7, 1.7], to: [1.7, 1.3]}
  - bursts: [{count: 200}]
    shape: {type: polyline, points: &points [[-1.6, -1.5], [-0.6, 0.7], [0.4, -1.2], [1.6, 0.4]]}
    color: orange
  - bursts: [{count: 300}]
    shape: {type: curve, points: *points, closed: true}
    color: cyan
test: {frames: [29]}
