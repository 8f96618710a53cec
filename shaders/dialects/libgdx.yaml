# Checked against SpriteBatch.java and ShaderProgram.java, which declare nothing. A pass is a FrameBuffer drawn the
# right way up.
title: libGDX
signs: {u_projTrans: 5, v_texCoords: 5, a_texCoord0: 3, v_texCoord0: 4, u_texture: 1, v_color: 1, LOWP: 2, u_projViewTrans: 5}
versions: ["100", "120", "130"]
alpha: straight
draws_sprites: true
fragment: |
  precision highp float;
  varying vec4 v_color;
  varying vec2 v_texCoords;
  uniform sampler2D u_texture;
  void main() { gl_FragColor = v_color * texture2D(u_texture, v_texCoords); }
x-attributes: &attributes
  {a_color: color, a_texCoord0: uv, a_normal: normal, v_color: color, v_texCoords: uv, v_texCoord0: uv}
pass:
  y_axis: up
  attributes: {<<: *attributes, a_position: pixel_position}
  uniforms: {u_texture: picture, u_projTrans: pixel_projection}
emitter:
  attributes: {<<: *attributes, a_position: corner_position}
  uniforms: {u_texture: texture, u_projTrans: view_projection, u_projViewTrans: view_projection, u_worldTrans: identity}
