# The probes that a shader gets whatever its inputs are. src/suite/probe_choice.c adds one for each input. This table is compiled
# in. Manifests hold their own copy of each probe, so a change here reaches goldens only at their next --update.
#
#   name      in messages, and of its picture's file
#   dialect   it is only for this one
#   uses      it is only for a `pass`, or for an `emitter`
#   mentions  it is only for a shader that has one of these names
#   frame     of the 54 that the scene has; the default is 22. A libretro preset has 2, and goes without the later ones
#   aspect    the frame's width, as a multiple of its height
#   scene, emitter, shader   keys to put in each. A name that the shader lacks is left out
#   undefine  a macro to take away
#   watched   false if NaN and the like are no fault here, as the values may be ones that the shader is never given
- {name: default}
- {name: start, frame: 0}
- {name: just begun, frame: 2}
- {name: early, frame: 10}
- {name: later, frame: 33}
- {name: late, frame: 44}
- {name: nearly over, frame: 51}
- {name: end, frame: 53}
- {name: after ten minutes, scene: {warmup: 600}}
- {name: wide, aspect: 2.1}
- {name: tall, aspect: 0.625}
- {name: tinted, uses: emitter, emitter: {color: [1, 0.7, 0.5, 0.8]}}
- name: behind a solid
  uses: emitter
  mentions: gl_FragDepth gl_FragDepthEXT
  emitter: {colliders: [{type: sphere, center: [0.4, 0.3, 0], radius: 0.8, response: none, draw: solid}]}

# These two dialects drop the alpha that a shader writes, though some of their hosts do not.
- {name: alpha, dialect: shadertoy, watched: false, shader: {alpha: straight}}
- {name: alpha, dialect: gl-transitions, watched: false, shader: {alpha: straight}}

- {name: mouse, dialect: shadertoy, shader: {uniforms: {iMouse: [0.7 * viewport.x, 0.4 * viewport.y, 0.2 * viewport]}}}
- {name: mouse, dialect: glslviewer, shader: {uniforms: {u_mouse: [0.2 * viewport.x, 0.8 * viewport.y]}}}
- {name: display, dialect: windows-terminal, shader: {uniforms: {Scale: 1.5, Background: [0.1, 0.25, 0.4, 0.8]}}}
- {name: material, dialect: raylib, shader: {uniforms: {colDiffuse: [0.6, 0.9, 0.75, 0.85]}}}
- {name: mirrored tangents, dialect: raylib, uses: emitter, mentions: vertexTangent, shader: {attributes: {vertexTangent: [tangent, -1]}}}

# An emulator's frame is a whole multiple of its game's, and is drawn some time after it starts.
- {name: power on, dialect: libretro, <<: &power_on {frame: 0, scene: {warmup: 0}}}
- {name: power on, dialect: slang, <<: *power_on}
- {name: uneven scale, dialect: libretro, scene: &uneven {size: [251, 187]}}
- {name: uneven scale, dialect: slang, scene: *uneven}

# These two read the nearest texel by default, which hides a step of less than half a texel. Many games filter.
- {name: filtered, dialect: raylib, uses: emitter, emitter: &filtered {sprite: {texture: testcard, filter: linear}}}
- {name: filtered, dialect: libgdx, uses: emitter, emitter: *filtered}

# A filter's input comes from a pool of textures whose sides are powers of two, and the frame is a corner of it.
- name: large input
  dialect: pixi
  aspect: 1.5
  shader:
    attributes: {vTextureCoord: uv * viewport / 256, aTextureCoord: uv * viewport / 256}
    uniforms:
      uSampler: testcard
      uTexture: testcard
      inputSize: &size [256, 256, 1 / 256, 1 / 256]
      inputPixel: *size
      uInputSize: *size
      uInputPixel: *size
      inputClamp: &clamp [0.5 / 256, 0.5 / 256, (viewport - 0.5) / 256]
      uInputClamp: *clamp
      filterClamp: *clamp
      filterArea: [256, 256, 7, 5]
      outputFrame: &frame [7, 5, viewport]
      uOutputFrame: *frame
