# The engine's source is not public. The names and precisions are those of the preamble in games that were built with
# it, and gl_FragCoord counts from the top, as in its makers' GM-TestFramework. Lighting, fog and the alpha test are
# off, as they are by default.
title: GameMaker
signs: {gm_BaseTexture: 6, gm_Matrices: 6, v_vTexcoord: 6, v_vColour: 6, in_Position: 2}
versions: ["100", "120", "130"]
ignored_directives: [region, endregion]  # its editor folds the lines between them
alpha: straight
draws_sprites: true
prelude: |
  precision highp float;
  #define LOWPREC
  #define _YY_GLSLES_ 1
  #ifdef SHADER_IS_VERTEX
  #define MATRIX_VIEW 0
  #define MATRIX_PROJECTION 1
  #define MATRIX_WORLD 2
  #define MATRIX_WORLD_VIEW 3
  #define MATRIX_WORLD_VIEW_PROJECTION 4
  #define MATRICES_MAX 5
  #define MAX_VS_LIGHTS 8
  uniform mat4 gm_Matrices[MATRICES_MAX];
  uniform bool gm_LightingEnabled;
  uniform bool gm_VS_FogEnabled;
  uniform float gm_FogStart;
  uniform float gm_RcpFogRange;
  uniform vec4 gm_AmbientColour;
  uniform vec4 gm_Lights_Direction[MAX_VS_LIGHTS];
  uniform vec4 gm_Lights_PosRange[MAX_VS_LIGHTS];
  uniform vec4 gm_Lights_Colour[MAX_VS_LIGHTS];
  #ifndef SHADER_DECLARES_CalcFogFactor
  float CalcFogFactor(vec4 place) { return 0.0; }
  #endif
  #ifndef SHADER_DECLARES_DoLighting
  vec4 DoLighting(vec4 colour, vec4 place, vec3 facing) { return colour; }
  #endif
  #else
  uniform sampler2D gm_BaseTexture;
  uniform bool gm_PS_FogEnabled;
  uniform vec4 gm_FogColour;
  uniform bool gm_AlphaTestEnabled;
  uniform float gm_AlphaRefValue;
  #ifndef SHADER_DECLARES_DoAlphaTest
  #define DoAlphaTest(colour) if (gm_AlphaTestEnabled && (colour).a <= gm_AlphaRefValue) discard
  #endif
  #ifndef SHADER_DECLARES_DoFog
  #define DoFog(colour, share) colour = gm_PS_FogEnabled ? mix(colour, gm_FogColour, clamp(share, 0.0, 1.0)) : colour
  #endif
  #ifdef SHADER_HAS_gl_FragCoord
  uniform vec2 gamemaker_rows;
  vec4 gamemaker_place() { return vec4(gl_FragCoord.x, dot(gamemaker_rows, vec2(gl_FragCoord.y, 1.0)), gl_FragCoord.zw); }
  #undef gl_FragCoord
  #define gl_FragCoord gamemaker_place()
  #endif
  #endif
  #if defined(SHADER_IS_ON_PHONE) && defined(SHADER_IS_FRAGMENT)
  precision mediump float;
  #endif
fragment: |
  varying vec2 v_vTexcoord;
  varying vec4 v_vColour;
  void main() { gl_FragColor = v_vColour * texture2D(gm_BaseTexture, v_vTexcoord); }
x-attributes: &attributes
  {in_Position: pixel_position, in_Normal: normal, in_Colour: color, in_Colour0: color, in_TextureCoord: uv,
   in_TextureCoord0: uv, v_vTexcoord: uv, v_vColour: color}
x-uniforms: &uniforms
  {gm_Matrices: [identity, pixel_projection, identity, identity, pixel_projection], gm_LightingEnabled: false,
   gm_VS_FogEnabled: false, gm_PS_FogEnabled: false, gm_FogColour: black, gm_AlphaTestEnabled: false,
   gm_AlphaRefValue: 0}
pass:
  attributes: *attributes
  uniforms: {<<: *uniforms, gm_BaseTexture: picture, gamemaker_rows: [1, 0]}
emitter:
  attributes: *attributes
  uniforms: {<<: *uniforms, gm_BaseTexture: texture, gamemaker_rows: [-1, viewport.y]}
