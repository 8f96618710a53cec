# Checked against version 2.0 of the specification, VVISF-GL, and the web player (interactive-shader-format on npm).
# src/import/containers/isf.c declares each file's own inputs, and _NAME_imgSize for each of its images.
title: ISF
language: glsl
versions: ["130", "100"]
alpha: straight
prelude: |
  precision highp float;
  uniform int PASSINDEX;
  uniform vec2 RENDERSIZE;
  uniform float TIME;
  uniform float TIMEDELTA;
  uniform vec4 DATE;
  uniform int FRAMEINDEX;
  varying vec2 isf_FragNormCoord;
  #define vv_FragNormCoord isf_FragNormCoord
  #ifdef GL_ES
  #define IMG_SIZE(image) RENDERSIZE  // ES 1.00 cannot join two names. The web player's IMG_PIXEL does this too
  #else
  #define IMG_SIZE(image) _##image##_imgSize
  #endif
  #define IMG_PIXEL(image, place) texture2D(image, (place) / IMG_SIZE(image))
  #define IMG_NORM_PIXEL texture2D
  #define IMG_THIS_PIXEL(image) texture2D(image, isf_FragNormCoord)
  #define IMG_THIS_NORM_PIXEL IMG_THIS_PIXEL
  #ifdef SHADER_IS_VERTEX
  attribute vec2 isf_corner;
  #define vv_vertShaderInit isf_vertShaderInit
  void isf_vertShaderInit()
  {
      gl_Position = vec4(2.0 * isf_corner - 1.0, 0.0, 1.0);
      isf_FragNormCoord = isf_corner;
  }
  #endif
pass: &use
  y_axis: up
  attributes: {isf_corner: uv, isf_FragNormCoord: uv}
  uniforms:
    PASSINDEX: 0
    RENDERSIZE: viewport
    TIME: time
    TIMEDELTA: delta_time * (frame / (frame + 1e-30))  # 0 in the first frame
    DATE: [2020, 1, 1, 37000 + time]
    FRAMEINDEX: frame
emitter: *use
