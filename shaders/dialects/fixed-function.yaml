# The built-in inputs of GLSL 1.10 and 1.20, which SFML and older programs use. Checked against the GLSL 1.20
# specification, and Texture.cpp and the example shaders of SFML 3. Lights and materials are left out. A vertex shader
# that uses what SFML's must, and no normal, gets positions in pixels as there. Texture coordinates are always from 0 to
# 1.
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
  #if defined(SHADER_HAS_gl_TextureMatrix) && !defined(SHADER_HAS_gl_Normal)
  #if defined(SHADER_HAS_ftransform) || defined(SHADER_HAS_gl_ModelViewProjectionMatrix) || defined(SHADER_HAS_gl_ProjectionMatrix)
  attribute vec4 sfml_position;
  uniform mat4 sfml_view;
  uniform mat4 sfml_projection;
  #define fixed_position sfml_position
  #define fixed_view sfml_view
  #define fixed_projection sfml_projection
  #endif
  #endif
  #elif defined(SHADER_IS_ALONE)
  #define gl_Color fixed_color
  #define gl_TexCoord vec4[2](fixed_uv, fixed_uv)
  varying vec4 fixed_color;
  varying vec4 fixed_uv;
  #endif
fragment: |
  uniform sampler2D fixed_texture;
  void main() { gl_FragColor = gl_Color * texture2D(fixed_texture, gl_TexCoord[0].xy); }
x-attributes: &attributes {fixed_position: corner_position, fixed_normal: normal, fixed_color: color, fixed_uv: uv}
pass:
  y_axis: up
  textures: &textures {filter: nearest}
  attributes: {<<: *attributes, sfml_position: [pixel_position.x, viewport.y - pixel_position.y]}
  uniforms:
    fixed_view: identity
    fixed_projection: identity
    sfml_view: identity
    sfml_projection: [2 / viewport.x, 0, 0, 0, 0, -2 / viewport.y, 0, 0, 0, 0, 1, 0, -1, 1, 0, 1]
emitter:
  textures: *textures
  attributes: {<<: *attributes, sfml_position: corner_position}
  uniforms:
    {fixed_view: view, fixed_projection: projection, fixed_texture: texture, sfml_view: view, sfml_projection: projection}
sprite:
  attributes: {sfml_position: pixel_position}
  uniforms: {sfml_view: identity, sfml_projection: pixel_projection}
