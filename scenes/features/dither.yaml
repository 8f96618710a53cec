# Smooth colours in palettes that are far from them, so that some tones take a wide pair of colours, and some take many.
size: [192, 128]
frames: 1
background: "#405060"
camera: {height: 4}
x-wash: &wash
  bursts: [{count: 1}]
  size: 1.875
  shader:
    fragment:
      text: |
        precision highp float;
        varying vec2 v_uv;
        void main()
        {
            vec3 hue = cos(6.2832 * (v_uv.x + vec3(0.0, 0.33, 0.67)));
            gl_FragColor = vec4(0.45 + 0.4 * hue * v_uv.y, 1.0) * 0.9; // the tone is that of the colour without its alpha
        }
x-primaries: &primaries {type: palette, colors: [black, white, red, lime, blue]}
emitters:
  - {name: full, <<: *wash, position: [-2, 1], passes: [{<<: *primaries, dither: 1}]}
  - {name: fainter, <<: *wash, position: [0, 1], passes: [{<<: *primaries, dither: 0.87}]}
  - {name: faint, <<: *wash, position: [2, 1], passes: [{<<: *primaries, dither: 0.6}]}
  - {name: inks, <<: *wash, position: [-2, -1], passes: [{type: palette, colors: [black, white, cyan, magenta, yellow], dither: 1}]}
  - {name: rich, <<: *wash, position: [0, -1], passes: [{type: palette, colors: pico-8, dither: 1}]}
  - {name: warm, <<: *wash, position: [2, -1], passes: [{type: palette, colors: [black, red, yellow, white], dither: 1}]}
