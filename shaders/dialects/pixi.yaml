# Checked against @pixi/core 7.4.3, whose names date from version 5, and pixi.js 8.23.0. A pass is a filter that draws
# into a texture, and an emitter a mesh. A filter's texture is here just as large as its frame. Textures have no
# mipmaps, as in version 8.
title: PixiJS
signs: {vTextureCoord: 4, uSampler: 2, aVertexPosition: 2, uInputSize: 4, inputSize: 2, filterArea: 4, uOutputFrame: 4,
        outputFrame: 2, translationMatrix: 4, uWorldTransformMatrix: 6, vUvs: 3, uTexture: 1, vUV: 2}
versions: ["100", 300 es, "130"]
alpha: premultiplied
replace: {"out vec4 finalColor;": ""}
prelude: |
  precision highp float;
  #if defined(SHADER_IS_ON_PHONE) && defined(SHADER_IS_FRAGMENT)
  precision mediump float;
  #endif
  #if __VERSION__ == 100 && defined(SHADER_USES_IN) && defined(SHADER_IS_VERTEX)
  #define in attribute
  #define out varying
  #elif __VERSION__ == 100 && defined(SHADER_IS_FRAGMENT)
  #ifdef SHADER_USES_IN
  #define in varying
  #endif
  #ifndef SHADER_DECLARES_texture
  #define texture texture2D
  #endif
  #if !defined(SHADER_HAS_gl_FragColor) || defined(SHADER_USES_IN)
  #define finalColor gl_FragColor
  #endif
  #endif
fragment: |
  varying vec2 vTextureCoord;
  uniform sampler2D uSampler;
  void main() { gl_FragColor = texture2D(uSampler, vTextureCoord); }
x-uniforms: &uniforms
  inputSize: &size [viewport, 1 / viewport]
  inputPixel: *size
  inputClamp: &clamp [0.5 / viewport, 1 - 0.5 / viewport]
  outputFrame: &frame [0, 0, viewport]
  filterArea: [viewport, 0, 0]
  filterClamp: *clamp
  uInputSize: *size
  uInputPixel: *size
  uInputClamp: *clamp
  uOutputFrame: *frame
  uGlobalFrame: *frame
  uOutputTexture: [viewport, 1, 0]
  uResolution: viewport
  uWorldColorAlpha: white
  uRound: 0
  translationMatrix: identity
  uWorldTransformMatrix: identity
  uTransformMatrix: identity
  uTextureMatrix: identity
x-attributes: &attributes
  {aTextureCoord: uv, aUvs: uv, aUV: uv, aColor: paint, vTextureCoord: uv, vUvs: uv, vUV: uv, vColor: paint}
pass:
  attributes: {<<: *attributes, aVertexPosition: uv, aPosition: uv}
  uniforms:
    <<: *uniforms
    uSampler: picture
    uTexture: picture
    projectionMatrix: &pass_projection [2 / viewport.x, 0, 0, 0, 2 / viewport.y, 0, -1, -1, 1]
    uProjectionMatrix: *pass_projection
emitter:
  attributes: {<<: *attributes, aVertexPosition: pixel_position, aPosition: pixel_position}
  uniforms:
    <<: *uniforms
    uSampler: texture
    uTexture: texture
    projectionMatrix: &projection [2 / viewport.x, 0, 0, 0, -2 / viewport.y, 0, -1, 1, 1]
    uProjectionMatrix: *projection
