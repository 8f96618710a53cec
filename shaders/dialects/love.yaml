# Checked against wrap_GraphicsShader.lua of LÖVE 11.4, with gamma correction off. A pass is an Image drawn into a
# Canvas; for a Canvas drawn into another, set `alpha: premultiplied`.
title: LÖVE
signs: {Texel: 4, Image: 3, extern: 3, effect: 2, love_ScreenSize: 4, transform_projection: 3, vertex_position: 1,
        VaryingTexCoord: 4, VertexTexCoord: 2, VertexColor: 1, position: 1}
versions: ["330", "120", "100"]
alpha: straight
draws_sprites: true
prelude: |
  #ifdef GL_OES_standard_derivatives
  #extension GL_OES_standard_derivatives : enable
  #endif
  precision highp float;
  #define number float
  #define extern uniform
  #define Image sampler2D
  #define CubeImage samplerCube
  #define VolumeImage sampler3D
  #define ArrayImage sampler2DArray
  #define LOVE_HIGHP_OR_MEDIUMP highp
  #define gammaCorrectColor
  #define unGammaCorrectColor
  #define gammaCorrectColorPrecise
  #define unGammaCorrectColorPrecise
  #define gammaCorrectColorFast
  #define unGammaCorrectColorFast
  #define gammaToLinear gammaToLinearFast
  #define linearToGamma linearToGammaFast
  #define TransformMatrix ViewSpaceFromLocal
  #define ProjectionMatrix ClipSpaceFromView
  #define TransformProjectionMatrix ClipSpaceFromLocal
  #define NormalMatrix ViewNormalFromLocal
  uniform mat4 ViewSpaceFromLocal;
  uniform mat4 ClipSpaceFromView;
  uniform mat4 ClipSpaceFromLocal;
  uniform mat3 ViewNormalFromLocal;
  uniform vec4 love_ScreenSize;
  #ifndef SHADER_IS_GEOMETRY
  varying vec4 VaryingTexCoord;
  varying vec4 VaryingColor;
  #endif
  vec4 Texel(sampler2D image, vec2 place) { return texture2D(image, place); }
  #define LOVE_FOR_COLORS(f) vec3 f(vec3 c) { return vec3(f(c.r), f(c.g), f(c.b)); } vec4 f(vec4 c) { return vec4(f(c.rgb), c.a); }
  float gammaToLinearPrecise(float c) { return c <= 0.04045 ? c / 12.92 : pow((c + 0.055) / 1.055, 2.4); }
  float linearToGammaPrecise(float c) { return c < 0.0031308 ? 12.92 * c : 1.055 * pow(c, 1.0 / 2.4) - 0.055; }
  float gammaToLinearFast(float c) { return dot(vec3(c, c * c, c * c * c), vec3(0.012522878, 0.682171111, 0.305306011)); }
  float linearToGammaFast(float c) { return c > 0.0 ? max(0.0, 1.055 * pow(c, 1.0 / 2.4) - 0.055) : 0.0; }
  LOVE_FOR_COLORS(gammaToLinearPrecise)
  LOVE_FOR_COLORS(linearToGammaPrecise)
  LOVE_FOR_COLORS(gammaToLinearFast)
  LOVE_FOR_COLORS(linearToGammaFast)
  #ifdef SHADER_IS_VERTEX
  #define VERTEX
  #define love_Position gl_Position
  #define love_VertexID gl_VertexID
  #define love_InstanceID gl_InstanceID
  attribute vec4 VertexPosition;
  attribute vec4 VertexTexCoord;
  attribute vec4 VertexColor;
  attribute vec4 ConstantColor;
  #else
  #define PIXEL
  #define love_PixelColor gl_FragColor
  #define love_Canvases gl_FragData
  #define love_MaxCanvases gl_MaxDrawBuffers
  #define love_PixelCoord vec2(gl_FragCoord.x, gl_FragCoord.y * love_ScreenSize.z + love_ScreenSize.w)
  vec4 Texel(sampler2D image, vec2 place, float bias) { return texture2D(image, place, bias); }
  #ifdef SHADER_HAS_CubeImage
  vec4 Texel(samplerCube image, vec3 way) { return textureCube(image, way); }
  #endif
  #ifdef SHADER_HAS_VolumeImage
  vec4 Texel(sampler3D image, vec3 place) { return texture3D(image, place); }
  #endif
  #if defined(SHADER_HAS_ArrayImage) || defined(SHADER_HAS_sampler2DArray)
  vec4 Texel(sampler2DArray image, vec3 place) { return texture(image, place); }
  #endif
  uniform sampler2D MainTex;
  #endif
  #if defined(SHADER_IS_ON_PHONE) && defined(SHADER_IS_FRAGMENT)
  precision mediump float;
  #endif
ending: |
  void main()
  {
  #if defined(SHADER_IS_VERTEX)
      VaryingTexCoord = VertexTexCoord;
      VaryingColor = VertexColor * ConstantColor;
      gl_Position = position(ClipSpaceFromLocal, VertexPosition);
  #elif defined(SHADER_HAS_love_PixelColor) || defined(SHADER_HAS_love_Canvases)
      effect();
  #else
      gl_FragColor = effect(VaryingColor, MainTex, VaryingTexCoord.st, love_PixelCoord);
  #endif
  }
fragment: |
  vec4 effect(vec4 color, Image image, vec2 place, vec2 pixel) { return color * Texel(image, place); }
x-attributes: &attributes
  {VertexPosition: pixel_position, VertexTexCoord: uv, VertexColor: color, ConstantColor: [1, 1, 1, 1],
   VaryingTexCoord: uv, VaryingColor: color}
x-uniforms: &uniforms
  {ViewSpaceFromLocal: identity, ViewNormalFromLocal: identity, ClipSpaceFromView: pixel_projection,
   ClipSpaceFromLocal: pixel_projection}
pass:
  attributes: *attributes
  uniforms: {<<: *uniforms, MainTex: picture, love_ScreenSize: [viewport, 1, 0]}
emitter:
  attributes: *attributes
  uniforms: {<<: *uniforms, MainTex: texture, love_ScreenSize: [viewport, -1, viewport.y]}
