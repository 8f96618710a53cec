# Conway's Game of Life: a scene of passes alone, with its state in a kept buffer.
size: [180, 120]
frames: 60
background: "#101828"
buffers:
  cells: {size: [60, 40], keep: true, initial: life-seed.png, filter: nearest, wrap: repeat}
passes:
  - name: step
    stage: before
    target: cells
    shader:
      uniforms: {u_cells: {buffer: cells}, u_size: viewport}
      fragment:
        text: |
          precision highp float;
          uniform sampler2D u_cells;
          uniform vec2 u_size;
          varying vec2 v_uv;

          // Red is 1 for a living cell. The other channels hold what is left of its glow.
          void main()
          {
              vec4 cell = texture2D(u_cells, v_uv);
              float near = -cell.r;

              for (int i = 0; i < 9; i++)
                  near += texture2D(u_cells, v_uv + (vec2(i / 3, i - i / 3 * 3) - 1.0) / u_size).r;
              float alive = float(near == 3.0 || near + cell.r == 3.0);
              gl_FragColor = vec4(alive, vec3(max(alive, 0.8 * cell.g)));
          }
  - name: show
    shader:
      uniforms: {u_cells: {buffer: cells}}
      fragment:
        text: |
          precision highp float;
          uniform sampler2D u_cells;
          varying vec2 v_uv;

          void main()
          {
              vec2 cell = texture2D(u_cells, v_uv).rg;
              gl_FragColor = vec4(cell.r, 0.8 * cell.g, 0.5 * cell.g, cell.g);
          }
