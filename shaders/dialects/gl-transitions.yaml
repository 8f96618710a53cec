# Checked against npm's gl-transition 1.13.0, with its `stretch` mode.
title: gl-transitions
signs: {getFromColor: 4, getToColor: 4, transition: 2}
versions: ["100", 300 es, "130"]
alpha: opaque
prelude: |
  precision highp float;
  varying vec2 _uv;
  uniform sampler2D from;
  uniform sampler2D to;
  uniform float progress;
  uniform float ratio;
  vec4 getFromColor(vec2 place) { return texture2D(from, place); }
  vec4 getToColor(vec2 place) { return texture2D(to, place); }
ending: |
  void main() { gl_FragColor = transition(_uv); }
pass:
  y_axis: up
  attributes: {_uv: uv}
  uniforms: {from: testcard, to: testcard2, progress: progress, ratio: viewport.x / viewport.y}
emitter:
  y_axis: up
  attributes: {_uv: [uv.x, 1 - uv.y]}
  uniforms: {from: texture, to: testcard2, progress: progress, ratio: 1}
