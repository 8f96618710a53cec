# Checked against rlgl.h of raylib 4, which declares nothing and finds these names. A pass is a RenderTexture drawn
# the right way up.
title: raylib
signs: {fragTexCoord: 4, colDiffuse: 4, vertexTexCoord: 2, vertexPosition: 3, texture0: 2, finalColor: 2, matModel: 2, mvp: 1}
versions: ["330", "100"]
alpha: straight
draws_sprites: true
fragment: |
  precision highp float;
  varying vec2 fragTexCoord;
  varying vec4 fragColor;
  uniform sampler2D texture0;
  uniform vec4 colDiffuse;
  void main() { gl_FragColor = colDiffuse * fragColor * texture2D(texture0, fragTexCoord); }
x-attributes: &attributes
  {vertexTexCoord: uv, vertexTexCoord2: uv, vertexColor: color, vertexNormal: normal, fragTexCoord: uv,
   fragColor: color, fragNormal: normal, fragPosition: corner_position}
x-uniforms: &uniforms {colDiffuse: white, matModel: identity, matNormal: identity}
pass:
  y_axis: up
  attributes: {<<: *attributes, vertexPosition: pixel_position}
  uniforms: {<<: *uniforms, texture0: picture, mvp: pixel_projection, matView: identity, matProjection: pixel_projection}
emitter:
  attributes: {<<: *attributes, vertexPosition: corner_position, vertexTangent: [tangent, 1]}
  uniforms: {<<: *uniforms, texture0: texture, mvp: view_projection, matView: view, matProjection: projection}
