# Checked against the sprite, particlefx and model materials of Defold's builtins, old and `#version 140`, its default
# texture profile, and ShaderUtil.java. A material names its own constants; these are the built-in materials' names. A
# pass is a quad from -1 to 1 that shows a render target.
title: Defold
signs: {var_texcoord0: 6, view_proj: 3, DIFFUSE_TEXTURE: 4, texture_sampler: 3, fs_uniforms: 6, vs_uniforms: 6, .vp: 3, .fp: 3}
versions: ["100", "130", "330"]
alpha: premultiplied
draws_sprites: true
includes_once: true
prelude: |
  precision highp float;
  #if defined(SHADER_IS_ON_PHONE) && defined(SHADER_IS_FRAGMENT)
  precision mediump float;
  #endif
fragment: |
  varying vec2 var_texcoord0;
  uniform sampler2D texture_sampler;
  void main() { gl_FragColor = texture2D(texture_sampler, var_texcoord0); }
x-uniforms: &uniforms {tint: white, mtx_world: identity, world: identity}
pass:
  y_axis: up
  attributes: {position: position, texcoord0: uv, color: color, normal: normal, var_texcoord0: uv, var_color: paint}
  uniforms:
    {<<: *uniforms, texture_sampler: picture, DIFFUSE_TEXTURE: picture, tex0: picture, view_proj: identity,
     mtx_view: identity, mtx_worldview: identity, mtx_proj: identity, mtx_normal: identity}
emitter:
  y_axis: up
  attributes:
    {position: corner_position, texcoord0: &uv [uv.x, 1 - uv.y], color: color, normal: normal, var_texcoord0: *uv,
     var_color: paint}
  uniforms:
    {<<: *uniforms, texture_sampler: texture, DIFFUSE_TEXTURE: texture, tex0: texture, view_proj: view_projection,
     mtx_view: view, mtx_worldview: view, mtx_proj: projection, mtx_normal: view}
sprite:
  attributes: {position: [pixel_position.x, viewport.y - pixel_position.y]}
  uniforms: {view_proj: [2 / viewport.x, 0, 0, 0, 0, 2 / viewport.y, 0, 0, 0, 0, -1, 0, -1, -1, 0, 1]}
