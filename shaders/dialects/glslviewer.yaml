# Checked against glslViewer 3.5.2 (glslViewer.cpp and uniforms.cpp, and vera's shader.cpp, texture.h and default
# shaders) and glslCanvas. Neither declares anything. A pass is the quad that they draw when there is no model.
title: glslViewer
signs: {u_resolution: 3, u_time: 1, u_mouse: 2, u_tex0: 3, u_tex0Resolution: 4, v_texcoord: 1, u_date: 2, u_camera: 1,
        GLSLVIEWER: 4}
versions: ["100", "120", "130", 300 es, "330"]
alpha: straight
includes_once: true
prelude: |
  #define GLSLVIEWER 352
  #define PLATFORM_LINUX
  #ifndef MODEL_VERTEX_TEXCOORD
  #define MODEL_VERTEX_TEXCOORD v_texcoord
  #endif
x-uniforms: &uniforms
  u_resolution: viewport
  u_time: time
  u_delta: delta_time
  u_frame: frame
  u_date: [2020, 0, 1, 37000 + time]
  u_mouse: viewport * 0.6
  u_pixelDensity: 1
  u_play: 1
  u_view2d: identity
  u_tex0: testcard
  u_tex1: testcard2
  u_tex2: testnoise
  u_tex0Resolution: {size_of: u_tex0}
  u_tex1Resolution: {size_of: u_tex1}
  u_tex2Resolution: {size_of: u_tex2}
  u_modelMatrix: identity
pass:
  y_axis: up
  textures: &textures {wrap: repeat}
  attributes:
    {a_position: position, a_texcoord: uv, a_color: color, a_normal: normal, v_position: position, v_texcoord: uv,
     v_color: color, v_normal: normal}
  uniforms:
    {<<: *uniforms, u_modelViewProjectionMatrix: identity, u_projectionMatrix: identity, u_viewMatrix: identity,
     u_scene: picture}
emitter:
  y_axis: up
  textures: *textures
  attributes:
    a_position: corner_position
    a_texcoord: &uv [uv.x, 1 - uv.y]
    a_color: color
    a_normal: normal
    a_tangent: &tangent [tangent, 1]
    v_position: corner_position
    v_texcoord: *uv
    v_color: color
    v_normal: normal
    v_tangent: *tangent
  uniforms:
    <<: *uniforms
    u_modelViewProjectionMatrix: view_projection
    u_projectionMatrix: projection
    u_viewMatrix: view
    u_normalMatrix: view
    u_camera: camera_position
