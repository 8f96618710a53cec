# The built-in inputs of GLSL 1.10 and 1.20, which SFML and older programs use. Checked against the GLSL 1.20
# specification. Lights and materials are left out.
title: fixed-function OpenGL
signs: {gl_TexCoord: 8, gl_Vertex: 8, gl_MultiTexCoord0: 8, gl_Color: 8, ftransform: 8, gl_ModelViewProjectionMatrix: 8}
versions: ["120", "130"]
alpha: straight
prelude: |
  #define gl_ModelViewMatrix fixed_view
  #define gl_ProjectionMatrix fixed_projection
  #define gl_ModelViewProjectionMatrix (fixed_projection * fixed_view)
  #define gl_NormalMatrix mat3(fixed_view)
  #define gl_TextureMatrix mat4[2](mat4(1.0), mat4(1.0))
  uniform mat4 fixed_view;
  uniform mat4 fixed_projection;
  #if defined(SHADER_IS_VERTEX)
  #define gl_Vertex fixed_position
  #define gl_Normal fixed_normal
  #define gl_Color fixed_color
  #define gl_MultiTexCoord0 fixed_uv
  #define ftransform() (gl_ModelViewProjectionMatrix * gl_Vertex)
  attribute vec4 fixed_position;
  attribute vec3 fixed_normal;
  attribute vec4 fixed_color;
  attribute vec4 fixed_uv;
  #elif defined(SHADER_IS_ALONE)
  #define gl_Color fixed_color
  #define gl_TexCoord vec4[2](fixed_uv, fixed_uv)
  varying vec4 fixed_color;
  varying vec4 fixed_uv;
  #endif
fragment: |
  uniform sampler2D fixed_texture;
  void main() { gl_FragColor = gl_Color * texture2D(fixed_texture, gl_TexCoord[0].xy); }
pass:
  y_axis: up
  attributes: &attributes {fixed_position: corner_position, fixed_normal: normal, fixed_color: color, fixed_uv: uv}
  uniforms: {fixed_view: identity, fixed_projection: identity}
emitter:
  attributes: *attributes
  uniforms: {fixed_view: view, fixed_projection: projection, fixed_texture: texture}
