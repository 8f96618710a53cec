# Checked against CCGLProgram.cpp of cocos2d-x 3, and the sprite shaders of 3 and 4. Version 4 declares nothing. The
# names that start with cc_ are from CCShader.m, CCRenderer.m, CCSprite.m and CCTexture.m of cocos2d-objc 3. A pass is a
# RenderTexture drawn the right way up. A point is one pixel.
title: cocos2d
signs: {CC_Texture0: 6, CC_PMatrix: 6, CC_MVPMatrix: 6, CC_Time: 6, v_fragmentColor: 6, u_MVPMatrix: 3, v_texCoord: 2,
        a_texCoord: 1, cc_Time: 6, cc_MainTexture: 6, cc_FragColor: 6, cc_FragTexCoord1: 6, cc_ViewSizeInPixels: 6}
versions: ["100", "120", "130"]
alpha: premultiplied
draws_sprites: true
prelude: |
  #if defined(SHADER_HAS_cc_MainTexture) || defined(SHADER_HAS_cc_FragTexCoord1) || defined(SHADER_HAS_cc_FragTexCoord2)
  #define COCOS_IS_OBJC
  #ifdef GL_OES_standard_derivatives
  #extension GL_OES_standard_derivatives : enable
  #endif
  #endif
  precision highp float;
  uniform mat4 CC_PMatrix;
  uniform mat4 CC_MVMatrix;
  uniform mat4 CC_MVPMatrix;
  uniform mat3 CC_NormalMatrix;
  uniform vec4 CC_Time;
  uniform vec4 CC_Random01;
  uniform sampler2D CC_Texture0;
  uniform sampler2D CC_Texture1;
  uniform sampler2D CC_Texture2;
  uniform sampler2D CC_Texture3;
  #ifndef SHADER_DECLARES_CC_SinTime
  #define CC_SinTime vec4(CC_Time.y / vec3(8.0, 4.0, 2.0), sin(CC_Time.y))
  #endif
  #ifndef SHADER_DECLARES_CC_CosTime
  #define CC_CosTime vec4(CC_Time.y / vec3(8.0, 4.0, 2.0), cos(CC_Time.y))
  #endif
  uniform mat4 cc_Projection;
  uniform mat4 cc_ProjectionInv;
  uniform vec2 cc_ViewSize;
  uniform vec2 cc_ViewSizeInPixels;
  uniform vec4 cc_Time;
  uniform vec4 cc_Random01;
  uniform sampler2D cc_MainTexture;
  uniform sampler2D cc_NormalMapTexture;
  #ifndef SHADER_DECLARES_cc_SinTime
  #define cc_SinTime sin(2.0 * cc_Time)
  #endif
  #ifndef SHADER_DECLARES_cc_CosTime
  #define cc_CosTime cos(2.0 * cc_Time)
  #endif
  #ifdef SHADER_HAS_cc_FragColor
  varying vec4 cc_FragColor;
  #endif
  #ifdef SHADER_HAS_cc_FragTexCoord1
  varying vec2 cc_FragTexCoord1;
  #endif
  #ifdef SHADER_HAS_cc_FragTexCoord2
  varying vec2 cc_FragTexCoord2;
  #endif
  #ifdef SHADER_IS_VERTEX
  attribute vec4 cc_Position;
  attribute vec4 cc_Color;
  attribute vec2 cc_TexCoord1;
  attribute vec2 cc_TexCoord2;
  #define CC_NODE_RENDER_SUBPIXEL 1
  #endif
  // cocos2d-objc has its textures bottom first, and cocos2d-x, whose way up a sprite has here, top first.
  #if defined(COCOS_IS_OBJC) && defined(SHADER_IS_FRAGMENT)
  uniform float cocos_is_top_first;
  vec2 cocos_place(vec2 place) { return vec2(place.x, mix(place.y, 1.0 - place.y, cocos_is_top_first)); }
  vec4 cocos_read(sampler2D image, vec2 place) { return texture2D(image, cocos_place(place)); }
  vec4 cocos_read(sampler2D image, vec2 place, float bias) { return texture2D(image, cocos_place(place), bias); }
  #undef texture2D
  #define texture2D cocos_read
  #endif
  #if defined(SHADER_IS_ON_PHONE) && defined(SHADER_IS_FRAGMENT)
  precision mediump float;
  #endif
fragment: |
  varying vec4 v_fragmentColor;
  varying vec2 v_texCoord;
  void main() { gl_FragColor = v_fragmentColor * texture2D(CC_Texture0, v_texCoord); }
x-attributes: &attributes
  a_color: paint
  a_texCoord: uv
  a_normal: normal
  v_fragmentColor: paint
  v_texCoord: uv
  cc_Color: paint
  cc_FragColor: paint
x-uniforms: &uniforms
  CC_MVMatrix: identity
  CC_NormalMatrix: identity
  CC_Time: [time / 10, time, 2 * time, 4 * time]
  CC_Random01: [0.62, 0.17, 0.85, 0.39]
  CC_alpha_value: 0.05
  cc_Projection: &from_pixels [2 / viewport.x, 0, 0, 0, 0, 2 / viewport.y, 0, 0, 0, 0, -1 / 1024, 0, -1, -1, 0, 1]
  cc_ProjectionInv: [viewport.x / 2, 0, 0, 0, 0, viewport.y / 2, 0, 0, 0, 0, -1024, 0, viewport / 2, 0, 1]
  cc_ViewSize: viewport
  cc_ViewSizeInPixels: viewport
  cc_Time: [time, time / 2, time / 4, time / 8]
  cc_Random01: [0.62, 0.17, 0.85, 0.39]
x-matrices: &matrices {CC_PMatrix: *from_pixels, CC_MVPMatrix: *from_pixels, u_MVPMatrix: *from_pixels}
pass:
  y_axis: up
  attributes:
    {<<: *attributes, a_position: pixel_position, cc_Position: position, cc_TexCoord1: uv, cc_TexCoord2: uv,
     cc_FragTexCoord1: uv, cc_FragTexCoord2: uv}
  uniforms:
    {<<: [*uniforms, *matrices], CC_Texture0: picture, cc_MainTexture: picture, u_texture: picture, cocos_is_top_first: 0}
emitter:
  attributes:
    <<: *attributes
    a_position: corner_position
    cc_Position: [2 * pixel_position.x / viewport.x - 1, 1 - 2 * pixel_position.y / viewport.y]
    cc_TexCoord1: &uv [uv.x, 1 - uv.y]
    cc_TexCoord2: *uv
    cc_FragTexCoord1: *uv
    cc_FragTexCoord2: *uv
  uniforms:
    {<<: *uniforms, CC_Texture0: texture, cc_MainTexture: texture, u_texture: texture, cocos_is_top_first: 1,
     CC_PMatrix: view_projection, CC_MVPMatrix: view_projection, u_MVPMatrix: view_projection}
sprite:
  attributes: {a_position: [pixel_position.x, viewport.y - pixel_position.y]}
  uniforms: *matrices
