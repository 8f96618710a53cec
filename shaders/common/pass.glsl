// What a built-in pass starts with.
precision highp float;
precision highp sampler2D; // or Mesa rounds every read to 16 bits

uniform sampler2D u_source;
uniform vec2 u_texel; // the size of one of its texels, in texture coordinates

varying vec2 v_uv;
