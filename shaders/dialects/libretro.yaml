# Checked against RetroArch's shader_glsl.c. src/import/containers/libretro.c binds the names that depend on the preset.
title: libretro
language: glsl
versions: ["130", "100", 300 es]
alpha: opaque
prelude: |
  #ifdef SHADER_IS_VERTEX
  #define VERTEX
  #else
  #define FRAGMENT
  #endif
  #define PARAMETER_UNIFORM
  #define _HAS_ORIGINALASPECT_UNIFORMS
  #define _HAS_FRAMETIME_UNIFORMS
pass: &use
  attributes:
    VertexCoord: uv
    TexCoord: uv
    LUTTexCoord: uv
    Color: color
    COLOR: [0, 0, 0, 1]  # most shaders declare this, and RetroArch does not feed it
  uniforms:
    MVPMatrix: [2, 0, 0, 0, 0, 2, 0, 0, 0, 0, -1, 0, -1, -1, 0, 1]
    OutputSize: viewport
    FinalViewportSize: viewport
    FrameCount: 60 * time + 0.5
    FrameDirection: 1
    FrameTimeDelta: 1e6 * delta_time
    OriginalFPS: 60
    Rotation: 0
    OriginalAspect: 4 / 3
    OriginalAspectRotated: 4 / 3
emitter: *use
