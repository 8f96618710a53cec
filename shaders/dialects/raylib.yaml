# Checked against rlgl.h of raylib 4 and 6, which declares nothing and finds these names, and the projections of
# rcore.c. A pass is a RenderTexture drawn the right way up: its texture coordinates run up, though its positions run
# down.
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
  textures: &textures {filter: nearest, wrap: repeat}
  attributes: {<<: *attributes, vertexPosition: [pixel_position.x, viewport.y - pixel_position.y]}
  uniforms:
    <<: *uniforms
    texture0: picture
    mvp: &from_pixels [2 / viewport.x, 0, 0, 0, 0, -2 / viewport.y, 0, 0, 0, 0, 1, 0, -1, 1, 0, 1]
    matView: identity
    matProjection: *from_pixels
emitter:
  textures: *textures
  attributes: {<<: *attributes, vertexPosition: corner_position, vertexTangent: [tangent, 1]}
  uniforms: {<<: *uniforms, texture0: texture, mvp: view_projection, matView: view, matProjection: projection}
sprite:
  attributes: {vertexPosition: pixel_position}
  uniforms: {mvp: pixel_projection, matView: identity, matProjection: pixel_projection}
