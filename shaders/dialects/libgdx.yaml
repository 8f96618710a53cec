# Checked against SpriteBatch.java and ShaderProgram.java, which declare nothing, and the defaults of GLTexture.java. A
# pass is a FrameBuffer drawn the right way up.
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
  # Packing a colour into a float loses the last bit of its alpha, and the engine's vertex shader makes up for that.
  {a_color: [color.rgb, color.a * 254 / 255], a_texCoord0: uv, a_normal: normal, v_color: color, v_texCoords: uv,
   v_texCoord0: uv}
pass:
  y_axis: up
  textures: &textures {filter: nearest}
  picture: &picture {filter: linear}
  attributes: {<<: *attributes, a_position: pixel_position}
  uniforms: {u_texture: picture, u_projTrans: pixel_projection, u_projModelView: pixel_projection}
emitter:
  textures: *textures
  picture: *picture
  attributes: {<<: *attributes, a_position: corner_position}
  uniforms:
    {u_texture: texture, u_projTrans: view_projection, u_projModelView: view_projection,
     u_projViewTrans: view_projection, u_viewTrans: view, u_worldTrans: identity, u_normalMatrix: identity}
sprite:
  attributes: {a_position: [pixel_position.x, viewport.y - pixel_position.y]}
  uniforms:
    u_projTrans: &from_pixels [2 / viewport.x, 0, 0, 0, 0, 2 / viewport.y, 0, 0, 0, 0, -1, 0, -1, -1, 0, 1]
    u_projModelView: *from_pixels
