# The site's source is not public. The names and types are those of the list of inputs above its editor, and the
# channels' defaults those in the JSON that it exports. Each card stands for any input, so its iChannelTime runs.
title: Shadertoy
signs: {mainImage: 6, iResolution: 2, iTime: 2, iGlobalTime: 2, iChannel0: 2, iMouse: 2}
versions: [300 es, "330", "130", "430"]
ignored_directives:  # with which editors name the inputs
  [iChannel0, iChannel1, iChannel2, iChannel3, iChannel4, iChannel5, iChannel6, iChannel7, iChannel8, iChannel9, iUniform,
   iKeyboard, iVertex, iFirstPersonControls, StrictCompatibility]
alpha: opaque
is_wide: true
prelude: |
  precision highp float;
  #if __VERSION__ >= 300
  precision highp sampler3D;
  #endif
  #define HW_PERFORMANCE 1
  uniform vec3 iResolution;
  uniform float iTime;
  uniform float iGlobalTime;
  uniform float iTimeDelta;
  uniform float iFrameRate;
  uniform int iFrame;
  uniform float iChannelTime[4];
  uniform vec3 iChannelResolution[4];
  uniform vec4 iMouse;
  uniform vec4 iDate;
  uniform float iSampleRate;
  uniform sampler2D iChannel0;
  uniform sampler2D iChannel1;
  uniform sampler2D iChannel2;
  uniform sampler2D iChannel3;
ending: |
  void main()
  {
      vec4 emberbake_image = vec4(0.0, 0.0, 0.0, 1.0);
      mainImage(emberbake_image, gl_FragCoord.xy);
      gl_FragColor = emberbake_image;
  }
pass: &use
  y_axis: up
  textures: {wrap: repeat, mipmaps: true}
  picture: {wrap: clamp}  # as a buffer is
  uniforms:
    iResolution: [viewport, 1]
    iTime: time
    iGlobalTime: time
    iTimeDelta: delta_time
    iFrameRate: 1 / delta_time
    iFrame: frame
    iChannelTime: [time, time, time, time]
    iChannelResolution:
      [{size_of: iChannel0}, 1, {size_of: iChannel1}, 1, {size_of: iChannel2}, 1, {size_of: iChannel3}, 1]
    iMouse: [0, 0, 0, 0]
    iDate: [2020, 0, 1, 37000 + time]
    iSampleRate: 44100
    iChannel0: testcard
    iChannel1: testcard2
    iChannel2: testnoise
    iChannel3: testnoise
emitter: *use
