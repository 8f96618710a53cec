# A million particles that live in float textures, stepped and drawn by shaders.
#
# After L. Latta, "Building a Million Particle System" (2004). Each particle is one texel of two kept buffers. Two
# passes step them, and the emitter's vertex shader looks up where each one is. The emitter gives only their numbers.
size: [640, 480]
frames: 60
background: "#04050c"
hdr: {bloom: {strength: 0.35, threshold: 0.25}}
camera: {type: perspective, position: [0.35, 2.5, 4.5], target: [0.35, -0.15, 0], fov: 40}

buffers:
  position: &state {size: [1000, 1000], keep: true, filter: nearest}
  velocity: *state

# What the two passes share. In frame 0 they put each particle in its place; from then on they step it.
x-step: &step
  text: |
    precision highp float;

    uniform sampler2D u_position;
    uniform sampler2D u_velocity;
    uniform float u_frame;
    uniform float u_delta_time;
    varying vec2 v_uv;

    // Three numbers from -1 to 1 for this particle. The sums stay whole and small, so every driver gets the same.
    vec3 scatter()
    {
        vec2 texel = floor(gl_FragCoord.xy);
        vec3 bits = mod(texel.x * vec3(113.0, 557.0, 907.0) + texel.y * vec3(701.0, 263.0, 431.0), 2048.0);
        bits = mod(bits * bits.yzx + texel.x, 2048.0);
        bits = mod(bits * bits.zxy + texel.y, 2048.0);
        return bits / 1024.0 - 1.0;
    }

    // Where it starts: on a ribbon that winds round a ring, in a haze that thins with distance.
    vec3 home()
    {
        vec3 random = scatter();
        float around = 6.2831853 * (v_uv.x + 0.0005 * random.x);
        float across = 2.0 * v_uv.y - 1.0 + 0.001 * random.y;
        float radius = 1.15 + 0.42 * across * cos(1.5 * around);
        vec3 on_ribbon = vec3(radius * cos(around), 0.42 * across * sin(1.5 * around), radius * sin(around));
        return on_ribbon + random * (0.004 + 0.1 * pow(abs(random.x * random.y * random.z), 1.5));
    }

passes:
  - name: accelerate
    stage: before
    target: velocity
    shader:
      fragment_prelude: *step
      uniforms:
        u_position: {buffer: position}
        u_velocity: {buffer: velocity}
        u_frame: frame
        u_delta_time: delta_time
        u_time: time
        u_spin: 1.1     # turns the flock at the start, in radians a second
        u_pull: 1.7     # a spring to the middle
        u_current: 2.4  # how hard the eddies push
        u_drag: 0.4
      fragment:
        text: |
          uniform float u_time, u_spin, u_pull, u_current, u_drag;

          // Eddies with no sources or sinks: the flow of Arnold, Beltrami and Childress.
          vec3 eddies(vec3 place, float phase)
          {
              return sin(place.zxy + phase) + cos(place.yzx - phase);
          }

          void main()
          {
              vec3 position = texture2D(u_position, v_uv).xyz;
              vec3 velocity = texture2D(u_velocity, v_uv).xyz;
              vec3 current = 0.5 * eddies(2.3 * position, 0.9 * u_time) + 0.3 * eddies(5.1 * position.yzx, -1.4 * u_time);

              velocity += (u_current * current - u_pull * position - u_drag * velocity) * u_delta_time;
              if (u_frame == 0.0)
                  velocity = u_spin * vec3(home().z, 0.0, -home().x);
              gl_FragColor = vec4(velocity, 0.0);
          }

  - name: move
    stage: before
    target: position
    shader:
      fragment_prelude: *step
      uniforms: {u_position: {buffer: position}, u_velocity: {buffer: velocity}, u_frame: frame, u_delta_time: delta_time}
      fragment:
        text: |
          void main()
          {
              vec3 moved = texture2D(u_position, v_uv).xyz + texture2D(u_velocity, v_uv).xyz * u_delta_time;
              gl_FragColor = vec4(u_frame == 0.0 ? home() : moved, 0.0);
          }

emitters:
  - name: swarm
    bursts: [{count: 1000000}]
    life: 100000
    stateless: true
    shape: {type: sphere, radius: 2}  # only tells --fit how far the swarm reaches
    primitive: point
    blend: additive
    shader:
      attributes: {a_id: id}
      uniforms:
        u_position: {buffer: position}
        u_velocity: {buffer: velocity}
        u_view_projection: view_projection
        u_viewport: viewport
        u_slow: [0.06, 0.3, 1]
        u_fast: [1, 0.36, 0.07]
        u_brightness: 0.15
      vertex:
        text: |
          precision highp float;

          uniform sampler2D u_position;
          uniform sampler2D u_velocity;
          uniform mat4 u_view_projection;
          uniform vec2 u_viewport;
          uniform vec3 u_slow, u_fast;
          uniform float u_brightness;
          attribute float a_id;
          varying vec3 v_light;
          varying vec2 v_center;

          void main()
          {
              float row = floor((a_id + 0.5) / 1000.0);
              vec2 texel = (vec2(a_id - 1000.0 * row, row) + 0.5) / 1000.0;
              float speed = length(texture2D(u_velocity, texel).xyz);

              gl_Position = u_view_projection * vec4(texture2D(u_position, texel).xyz, 1.0);
              gl_PointSize = 2.25;
              v_center = (gl_Position.xy / gl_Position.w + 1.0) * 0.5 * u_viewport;

              // A larger image spreads the same million over more pixels, so each is brighter.
              v_light = mix(u_slow, u_fast, smoothstep(0.7, 2.0, speed)) * u_brightness * u_viewport.y * u_viewport.y * 1e-6;
          }
      fragment:
        text: |
          precision highp float;

          varying vec3 v_light;
          varying vec2 v_center;

          // The light is shared among the four nearest pixels, so a particle glides and does not flicker.
          void main()
          {
              vec2 share = max(1.0 - abs(gl_FragCoord.xy - v_center), 0.0);
              gl_FragColor = vec4(v_light * share.x * share.y, 0.0);
          }

test: {size: [128, 96], frames: [2]}
