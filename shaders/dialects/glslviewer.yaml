# Checked against glslViewer 3 (vera's shader.cpp and default shaders) and glslCanvas. Neither declares anything.
title: glslViewer
signs: {u_resolution: 3, u_time: 1, u_mouse: 2, u_tex0: 3, u_tex0Resolution: 4, v_texcoord: 1, u_date: 2, u_camera: 1,
        GLSLVIEWER: 4}
versions: ["100", "120", "130", 300 es, "330"]
alpha: straight
includes_once: true
prelude: |
  #define GLSLVIEWER 1
  #define PLATFORM_LINUX
x-uniforms: &uniforms
  u_resolution: viewport
  u_time: time
  u_delta: delta_time
  u_frame: frame
  u_date: [2020, 0, 1, 37000 + time]
  u_mouse: viewport * 0.6
  u_pixelDensity: 1
  u_tex0: testcard
  u_tex1: testcard2
  u_tex2: testnoise
  u_tex0Resolution: [256, 256]
  u_tex1Resolution: [256, 256]
  u_tex2Resolution: [256, 256]
  u_modelMatrix: identity
pass:
  y_axis: up
  attributes: {a_position: position, a_texcoord: uv, v_position: [uv, 0, 1], v_texcoord: uv, v_normal: normal}
  uniforms: {<<: *uniforms, u_modelViewProjectionMatrix: identity, u_scene: picture}
emitter:
  y_axis: up
  attributes:
    a_position: corner_position
    a_texcoord: &uv [uv.x, 1 - uv.y]
    a_color: color
    a_normal: normal
    v_position: corner_position
    v_texcoord: *uv
    v_color: color
  uniforms:
    <<: *uniforms
    u_modelViewProjectionMatrix: view_projection
    u_projectionMatrix: projection
    u_viewMatrix: view
    u_normalMatrix: view
    u_camera: camera_position
