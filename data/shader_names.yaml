# What the names in shaders usually mean. `emberbake new --shader` guesses values from this table, which is compiled in.
#
# The first row that fits a name wins. For a float, a row that fits its last word comes first: `waveSpeed` is a speed.
#
#   types    the GLSL types that the row is for
#   names    a pattern, as src/starter/names.h describes them; without it, the row fits any name
#   values   to try, the likeliest first. Each is a string of the scene's YAML, and a list among them is spliced in.
#            src/starter/guess.c chooses what <color>, <card color>, <color table> and <main texture> stand for
#   in_pass  the values to try in a pass, if they differ

# The scales that one kind of number comes in. A length may be in pixels, or a share of the picture.
x-shared:
  - &shares [0.5, 0.8, 0.25, 1, 0.08]
  - &amounts [1, 0.3, 0.1, 0.02, 3, 10, 0.005, 30, 100, 0]
  - &lengths [3, 0.012, 1, 8, 0.04, 0.3, 0.004, 24, 0.1, 80]
  - &counts [8, 32, 4, 100, 0.03, 16, 2, 600, 0.2]
  - &progress [0.15 + 0.6 * progress, 0.3 * progress, 1, 0.6 + 0.4 * progress, 20 + 60 * progress, 0]
  - &noise "{texture: testnoise, wrap: repeat}"

uniforms:
  - {types: sampler2D, names: lut$ lookup grading color+table colour+table, values: [<color table>]}
  - {types: sampler2D, names: norm bump, values: ["{texture: testnormals, wrap: repeat}"]}
  - types: sampler2D
    names: noise perlin displac distort dissolve dudv rand height flow cloud dither grain burn rough
    values: [*noise, teststatic]
  - {types: sampler2D, names: map$+@displac map$+@distort, values: [*noise]}
  - {types: sampler2D, names: pal ramp gradient colormap, values: [testramp]}
  - {types: sampler2D, names: bloom glow emiss, values: [testdark, testcard2]}
  - {types: sampler2D, names: shadow ao$ occlusion, values: [testcard2, testdark, *noise]}
  - {types: sampler2D, names: mask stencil, values: [testcard2, testcard, testdark]}
  - {types: sampler2D, names: depth luma overlay light spec, values: [testcard2, testdark, *noise]}
  - {types: sampler2D, values: [<main texture>, "{texture: testcard, wrap: repeat}", testcard2, *noise, testdark]}
  - {types: samplerCube, values: ["{texture: testcube, mipmaps: true}"]}
  - {types: sampler3D, names: lut$ lookup grading table, values: [testlut32]}
  - {types: sampler3D, names: noise perlin worley, values: ["{texture: testvolume, wrap: mirror}"]}
  - {types: sampler3D sampler2DArray, values: [testvolume]}

  - {types: mat4, names: inv prev, values: [identity]}
  - types: mat4
    names: mvp vp wvp viewproj proj+view proj+trans combined
    values: [view_projection]
    in_pass: [identity]
  - {types: mat4, names: proj persp ortho p$, values: [projection], in_pass: [identity]}
  - {types: mat4 mat3, names: view mv$ v$ normal, values: [view], in_pass: [identity]}
  - {types: mat4, names: color colour hue, values: ["[0, 1, 0, 0, 0, 0, 1, 0, 1, 0, 0, 0, 0, 0, 0, 1]"]}
  - {types: mat4, names: model world tex uv rot m$ instance bone joint skin light shadow, values: [identity]}
  - {types: mat4, values: [view_projection], in_pass: [identity]}
  - {types: mat3, names: color colour hue, values: ["[0, 1, 0, 0, 0, 1, 1, 0, 0]"]}
  - {types: mat3, names: kernel conv, values: ["[0, -1, 0, -1, 5, -1, 0, -1, 0]"]}
  - {types: mat3, values: [identity]}
  - {types: mat2, values: ["[1, 0, 0, 1]"]}

  - {types: bool, names: disable debug flip invert mirror knockout hide skip only no$, values: [false, true]}
  - {types: bool, values: [true, false]}
  - {types: float int, names: disable debug flip invert knockout, values: [0, 1]}
  - {types: float int, names: enable active use$ show is$ has$ do$ on$ apply, values: [1, 0]}
  - {types: float, names: delta+t dt$, values: [delta_time]}
  - {types: float, names: start+time time+offset delay birth, values: [0, 1]}
  - {types: float, names: duration lifetime life+time max+time total+time end+time, values: [4, 1]}
  - {types: float, names: speed veloc rate$ time+mult time+scale time+factor, values: [1, 0.1, 5, 40, 0.01, 200]}
  - types: float
    names: time sec$ secs seconds$ elapsed tick$ ticks clock phase =t millis
    values: [time, 0.15 + 0.6 * progress, 30 * time, 1000 * time]
  - {types: float int uint, names: frame$, values: [frame]}
  - {types: float int, names: lut$, values: [16, 32, 64, 1]}
  - {types: float, names: seed rand, values: [0.37, 12.9]}
  - types: float
    names: texel pixel+w$ pixel+h$ pixel+width pixel+height inv+width inv+height
    values: [1 / viewport.x, *lengths, viewport.x]
  - types: float int
    names: screen+width render+width tex+width res$+x$ resolution image+width view+width canvas+width window+width
      w$ =width screen+height render+height tex+height res$+y$ image+height view+height canvas+height window+height h$
      =height sprite+width sprite+height rt$ screen+size tex+size screen+x$ screen+y$ =res
    values: [viewport.x, 1 / viewport.x, 3, 0.012, 1, 32, 0.5]
  - {types: float, names: pixel+ratio dpi dpr, values: [1]}
  - {types: float, names: aspect =ratio screen+ratio, values: [viewport.x / viewport.y, 0.5]}
  - {types: float, names: near$ znear, values: [0.1, 3]}
  - {types: float, names: far$ zfar, values: [100, 6]}
  - {types: float, names: gamma, values: [2.2, 0.6]}
  - {types: float, names: shin spec+pow spec+exp gloss, values: [24]}
  - {types: float, names: alpha+threshold alpha+cut alpha+test alpha+ref, values: [0.1]}
  - {types: float, names: alpha opacity, values: [1, 0.5, 0.2]}
  - {types: float, names: threshold cutoff toleran, values: [*shares, 0.01, 2]}
  - {types: float, names: smooth soft feather epsilon bias, values: [0.05, 0.3, 0.005, 2, 10]}
  - {types: float, names: noise+intens noise+strength noise+amount grain =noise flicker, values: [0.2, *amounts]}
  - {types: float, names: aberra chroma split, values: [0.01, *lengths]}
  - {types: float, names: freq wavelength waves$, values: [8, 24, 3, 60, 1, 0.1]}
  - types: float
    names: amplitude amp$ ampl wave+height elevation displace
    values: [0.05, 0.015, 0.2, 4, 1, 12, 0.004]
  - {types: float, names: progress percent completion transition ratio$ cutoff, values: *progress}
  - {types: float, names: pixel+size block+size cell+size tile+size grid+size dot+size, values: *counts}
  - {types: float, names: thick outline border width blur sigma stroke spread, values: *lengths}
  - types: float
    names: radius+@outline radius+@blur radius+@stroke offset+@outline offset+@blur distance+@glow
    values: *lengths
  - {types: float, names: radius rad$ range dist$ distance, values: [0.4, 0.2, 0.75, 90, 30, 0.012, 3, 10, 1.5]}
  - {types: float, names: rot$ rotat angle theta radian, values: [0.5, 0, 30, 2]}
  - {types: float, names: hue, values: [0.3, 2, 100]}
  - {types: float, names: center centre pos mouse =x =y origin, values: [0.5, 0.5 * viewport.x, 0, 0.25, 1]}
  - {types: float, names: offset shift scroll, values: [0.02, 0, 3, 0.3, 20]}
  - {types: float, names: pixel block cell tile grid dot$, values: *counts}
  - types: float
    names: rows cols column count num steps level sample segment band colors colours lines iter octave repet repeat
    values: [8, 4, 32, 100, 2, 400]
  - {types: float, names: noise+scale cloud+scale wave+scale, values: [8, *amounts]}
  - {types: float, names: contrast satur, values: [1.3, 0.4, 3]}
  - {types: float, names: zoom, values: [0.8, 0.3, 2, 8]}
  - {types: float, names: mix blend lerp factor weight, values: [*shares, 3, 20]}
  - {types: float, names: scale mult exposure bright power gain, values: *amounts}
  - {types: float, names: dissolve fade burn anim reveal, values: *progress}
  - {types: float, names: distort warp curv edge, values: [0.05, *amounts]}
  - {types: float, names: size step height length, values: [*lengths, viewport.x]}
  - {types: float, names: min inner start low, values: [0.2, 0, 0.5, 2, 30]}
  - {types: float, names: max outer end$ high, values: [0.8, 1, 0.4, 8, 100]}
  - {types: float, names: intensity, values: [0.7, *amounts]}
  - {types: float, values: [0.5, *amounts]}
  - {types: int uint, names: iter step, values: [32, 4, 100]}
  - {types: int uint, names: rows cols column count num level sample octave radius size pass, values: [4, 1, 12, 32]}
  - {types: int uint, values: [1, 0, 2, 3, 12]}

  - {types: vec2, names: texel inv rcp, values: [1 / viewport]}
  - {types: vec2, names: step pixel+size, values: [1 / viewport, "[6, 6]", 6 / viewport, viewport]}
  - {types: vec2, names: mouse+norm, values: ["[0.6, 0.6]"]}
  - {types: vec2, names: mouse cursor touch, values: [0.6 * viewport, "[0.6, 0.6]", "[0.2, 0.2]"]}
  - {types: vec2, names: light sun, values: ["[0.35, 0.3]", 0.35 * viewport, "[0.1, 0.15]"]}
  - types: vec2
    names: center centre pos origin point focus
    values: ["[0.5, 0.5]", 0.5 * viewport, "[0, 0]", "[0.25, 0.25]"]
  - types: vec2
    names: cell tile grid block pixel
    values: ["[8, 8]", 1 / viewport, "[32, 32]", 8 / viewport, viewport]
  - types: vec2 ivec2 uvec2
    names: res size dim screen viewport canvas window image
    values: [viewport, "[8, 8]", 1 / viewport, "[1, 1]"]
  - {types: vec2, names: =red red+offset, values: ["[-3, 0]", "[-0.012, 0]"]}
  - {types: vec2, names: =blue blue+offset, values: ["[3, 0]", "[0.012, 0]"]}
  - {types: vec2, names: =green green+offset, values: ["[0, 0]"]}
  - types: vec2
    names: offset shift scroll
    values: ["[0.02, 0.01]", "[0, 0]", "[4, 3]", "[0.3, 0.2]", 0.5 * viewport, "-0.5 * viewport", "[-0.5, -0.5]"]
  - {types: vec2, names: dir, values: ["[1, 0]", "[0.006, 0]", "[4, 0]"]}
  - {types: vec2, names: scale repeat tiling, values: ["[1, 1]", "[20, 20]", "[4, 4]", "[0.05, 0.05]"]}
  - {types: vec2, names: uv$, values: ["[0, 0]", "[1, 1]", "[0.5, 0.5]"]}
  - {types: vec2, names: =c, values: ["[-0.75, 0.15]", "[0.5, 0.5]"]}
  - {types: vec3 vec4, names: ambient, values: ["[0.3, 0.3, 0.35, 1]", "[1, 1, 1, 1]"]}
  - types: vec3 vec4
    names: light+col sun+col specular light+diffuse
    values: ["[1, 0.95, 0.85, 1]", "[4, 3.8, 3.4, 1]"]
  - {types: vec3 vec4, names: shadow+col emissi =background, values: ["[0.05, 0.03, 0.12, 1]", <color>]}
  - types: vec3 vec4
    names: orig+col old source+col src+col from+col key search find match in$+col
    values: [<card color>, <color>]
  - types: vec3 vec4
    names: color colour col$ tint diffuse rgb palette albedo
    values: [<color>, "[1, 1, 1, 1]", "[0.2, 0.15, 0.3, 1]"]
  - {types: vec3, names: res screen viewport, values: ["[viewport, 1]"]}
  - {types: vec3, names: quad+1 right$, values: [camera_right]}
  - {types: vec3, names: quad+2 up$, values: [camera_up]}
  - {types: vec3, names: cam+dir view+dir forward, values: ["[0, 0, -1]", "[0, 0, 1]"]}
  - {types: vec3, names: cam+target look, values: ["[0, 0, 0]"]}
  - {types: vec3, names: cam eye view+pos, values: [camera_position, "[2, 2, 4]"], in_pass: ["[2, 2, 4]", "[0, 0, 3]"]}
  - {types: vec3, names: grav, values: ["[0, -1, 0]"]}
  - {types: vec3, names: falloff atten, values: ["[0.4, 1, 3]", "[1, 0, 0]"]}
  - {types: vec3 vec4, names: dir, values: ["[0.48, 0.6, 0.64, 0]", "[-0.48, -0.6, -0.64, 0]"]}
  - {types: vec3, names: light+target, values: ["[0, 0, 0]"]}
  - types: vec3
    names: light sun
    values: ["[2, 2.5, 3]", "[0.4, 0.4, 0.15]", "[0.4 * viewport, 60]", "[-2, -2.5, -3]", "[30, 40, 50]"]
  - types: vec3
    names: pos offset center origin
    values: ["[0, 0, 0]", "[0.5, 0.5, 0.2]", "[0.5 * viewport, 60]", "[2, 2, 4]"]
  - {types: vec4, names: cam eye, values: ["[camera_position, 1]"]}
  - types: vec4
    names: light sun
    values: ["[2, 2.5, 3, 1]", "[0.5 * viewport, 60, 1]", "[1, 1, 1, 1]", "[0.5, 0.5, 0.3, 1]"]
  - {types: vec4, names: res tex+size screen dimension, values: ["[viewport, 1 / viewport]", "[0, 0, viewport]"]}
  - {types: vec4, names: viewport texture, values: ["[0, 0, viewport]", "[0, 0, 1, 1]"]}
  - types: vec4
    names: uv rect bound region frame clamp quad
    values: ["[0, 0, 1, 1]", "[0, 0, viewport]", "[1, 1, 0, 0]", "[0.2, 0.2, 0.7, 0.7]"]
  - {types: vec4, names: mouse, values: ["[0.6 * viewport, 0, 0]"]}

attributes:
  - {types: mat4, values: ["[1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1]"]}
  - {types: mat3, values: ["[1, 0, 0, 0, 1, 0, 0, 0, 1]"]}
  - {types: mat2, values: ["[1, 0, 0, 1]"]}
  - {types: vec2 vec3 vec4, names: uv tex st$ tc$, values: [uv]}
  - {types: vec3 vec4, names: color colour col$ tint, values: [color]}
  - {types: vec3 vec4, names: bitangent binormal, values: ["[0, 1, 0]"]}
  - {types: vec3 vec4, names: tangent, values: [tangent], in_pass: ["[1, 0, 0]"]}
  - {types: vec3 vec4, names: norm, values: [normal]}
  - {types: vec4, names: weight, values: ["[1, 0, 0, 0]"]}
  - {types: vec4 ivec4 uvec4, names: bone joint skin, values: ["[0, 0, 0, 0]"]}
  - {types: vec2 vec3 vec4, names: vel speed dir, values: [velocity], in_pass: ["[0, 0, 0]"]}
  - {types: vec2 vec3 vec4, names: offset translat instance, values: ["[0, 0, 0]"]}
  - {types: vec2 vec3 vec4, names: pos vert point xy p$, values: [corner_position]}
  - {types: vec2, values: [uv]}
  - {types: vec3, values: [random.xyz], in_pass: [color]}
  - {types: vec4, values: [random], in_pass: [color]}
  - {types: float, names: alpha opacity, values: [color.a]}
  - {types: float, names: size scale radius, values: [size, 1, 20 * size, 100 * size], in_pass: [1]}
  - {types: float, names: life, values: [1 - life_fraction], in_pass: [1]}
  - {types: float, names: age time, values: [age], in_pass: [time]}
  - {types: float, names: rot angle, values: [rotation], in_pass: [0]}
  - {types: float int uint, names: index id$, values: [id], in_pass: [0]}
  - {types: float, values: [random.x, 1, 0], in_pass: [0.5]}
  - {types: int uint, values: [1]}
