# Checked against WebGLProgram.js of three.js r160 and r187, and the defaults of Texture.js and RenderTarget.js. A
# RawShaderMaterial declares these names itself. The chunks are those that a material with no maps, bones, shadows, fog
# or clipping needs, written afresh. It has one light of each of two kinds.
title: three.js
signs: {tDiffuse: 4, modelViewMatrix: 3, projectionMatrix: 1, vUv: 3, modelMatrix: 1, normalMatrix: 1, cameraPosition: 1,
        colorspace_fragment: 4, tonemapping_fragment: 4, begin_vertex: 4, mvPosition: 1, position: 1}
versions: [300 es, "100"]
alpha: straight
prelude: |
  precision highp float;
  #define HIGH_PRECISION
  #define UNROLLED_LOOP_INDEX i
  #ifndef NUM_DIR_LIGHTS
  #define NUM_DIR_LIGHTS 1
  #endif
  #ifndef NUM_POINT_LIGHTS
  #define NUM_POINT_LIGHTS 1
  #endif
  #if __VERSION__ > 100
  #define texture2DLodEXT textureLod
  #define texture2DGradEXT textureGrad
  #define texture2DProj textureProj
  #define texture2DProjLodEXT textureProjLod
  #define texture2DProjGradEXT textureProjGrad
  #define textureCube texture
  #define textureCubeLodEXT textureLod
  #define textureCubeGradEXT textureGrad
  #define gl_FragDepthEXT gl_FragDepth
  #endif
  uniform mat4 viewMatrix;
  uniform vec3 cameraPosition;
  uniform bool isOrthographic;
  #ifdef SHADER_IS_VERTEX
  uniform mat4 modelMatrix;
  uniform mat4 modelViewMatrix;
  uniform mat4 projectionMatrix;
  uniform mat3 normalMatrix;
  attribute vec3 position;
  attribute vec3 normal;
  attribute vec2 uv;
  #ifdef SHADER_HAS_instanceMatrix
  attribute mat4 instanceMatrix;
  #endif
  #if defined(SHADER_HAS_tangent) && !defined(SHADER_DECLARES_tangent)
  attribute vec4 tangent;
  #endif
  #ifdef USE_COLOR_ALPHA
  attribute vec4 color;
  #else
  attribute vec3 color;
  #endif
  #else
  #if defined(SHADER_HAS_luminance) && !defined(SHADER_DECLARES_luminance)
  float luminance(vec3 light) { return dot(light, vec3(0.2126, 0.7152, 0.0722)); }
  #endif
  #ifndef SHADER_DECLARES_pc_fragColor
  #define pc_fragColor gl_FragColor
  #endif
  #ifndef SHADER_DECLARES_sRGBTransferOETF
  #define sRGBTransferOETF linearToOutputTexel
  #endif
  #ifndef SHADER_DECLARES_linearToOutputTexel
  vec4 linearToOutputTexel(vec4 light)
  {
      vec3 curve = 1.055 * pow(max(light.rgb, 0.0), vec3(1.0 / 2.4)) - 0.055;
      return vec4(mix(12.92 * light.rgb, curve, step(0.0031308, light.rgb)), light.a);
  }
  #endif
  #endif
fragment: |
  void main() { gl_FragColor = vec4(1.0, 0.0, 0.0, 1.0); }
includes:
  common: |
    #define PI 3.141592653589793
    #define PI2 6.283185307179586
    #define PI_HALF 1.5707963267948966
    #define RECIPROCAL_PI 0.3183098861837907
    #define RECIPROCAL_PI2 0.15915494309189535
    #define EPSILON 1e-6
    #ifndef saturate
    #define saturate(a) clamp(a, 0.0, 1.0)
    #endif
    float pow2(float x) { return x * x; }
    vec3 pow2(vec3 x) { return x * x; }
    float pow3(float x) { return x * pow2(x); }
    float pow4(float x) { return pow2(pow2(x)); }
    float max3(vec3 v) { return max(v.x, max(v.y, v.z)); }
    float average(vec3 v) { return (v.x + v.y + v.z) / 3.0; }
    #define whiteComplement(a) (1.0 - saturate(a))
    vec3 transformDirection(vec3 way, mat4 matrix) { return normalize(mat3(matrix) * way); }
    vec3 inverseTransformDirection(vec3 way, mat4 matrix) { return normalize(way * mat3(matrix)); }
    vec2 equirectUv(vec3 way) { return 0.5 + vec2(0.5 * atan(way.z, way.x), asin(clamp(way.y, -1.0, 1.0))) / PI; }
    float rand(vec2 place) { return fract(43758.5453 * sin(mod(dot(place, vec2(12.9898, 78.233)), PI))); }
    bool isPerspectiveMatrix(mat4 matrix) { return matrix[2][3] == -1.0; }
  packing: |
    vec3 packNormalToRGB(vec3 normal) { return 0.5 + 0.5 * normalize(normal); }
    vec3 unpackRGBToNormal(vec3 color) { return 2.0 * color - 1.0; }
    vec4 packDepthToRGBA(float depth) {
        vec3 scaled = max(depth, 0.0) * exp2(vec3(8, 16, 24));
        return depth < 1.0 ? vec4(mod(floor(scaled), 256.0) / 255.0, fract(scaled.z)) : vec4(1);
    }
    float unpackRGBAToDepth(vec4 bytes) { return dot(bytes * vec4(255, 255, 255, 1), exp2(-vec4(8, 16, 24, 24))); }
    float viewZToPerspectiveDepth(float z, float near, float far) { return far / (far - near) * (1.0 + near / z); }
    float viewZToOrthographicDepth(float z, float near, float far) { return (z + near) / (near - far); }
    float orthographicDepthToViewZ(float depth, float near, float far) { return -mix(near, far, depth); }
    float perspectiveDepthToViewZ(float depth, float near, float far) { return -near * far / mix(far, near, depth); }
  begin_vertex: vec3 transformed = position;
  beginnormal_vertex: vec3 objectNormal = normal;
  project_vertex: vec4 mvPosition = modelViewMatrix * vec4(transformed, 1.0); gl_Position = projectionMatrix * mvPosition;
  colorspace_fragment: &encode gl_FragColor = linearToOutputTexel(gl_FragColor);
  encodings_fragment: *encode
  defaultnormal_vertex: vec3 transformedNormal = normalMatrix * objectNormal;
  normal_pars_vertex: &normal varying vec3 vNormal;
  normal_pars_fragment: *normal
  normal_vertex: vNormal = normalize(transformedNormal);
  normal_fragment_begin: >
    float faceDirection = gl_FrontFacing ? 1.0 : -1.0; vec3 normal = normalize(vNormal), nonPerturbedNormal = normal;
  uv_pars_vertex: &uv_pars |
    #ifdef USE_UV
    varying vec2 vUv;
    #endif
  uv_pars_fragment: *uv_pars
  uv_vertex: |
    #ifdef USE_UV
    vUv = uv;
    #endif
  opaque_fragment: &opaque gl_FragColor = vec4(outgoingLight, diffuseColor.a);
  output_fragment: *opaque
  lights_pars_begin: |
    struct DirectionalLight { vec3 direction; vec3 color; };
    struct PointLight { vec3 position; vec3 color; float distance; float decay; };
    uniform DirectionalLight directionalLights[1];
    uniform PointLight pointLights[1];
    uniform vec3 ambientLightColor;
  shadowmask_pars_fragment: float getShadowMask() { return 1.0; }
  <<: {alphahash_fragment: "", alphahash_pars_fragment: "", alphamap_fragment: "", alphamap_pars_fragment: "",
       alphatest_fragment: "", alphatest_pars_fragment: "", aomap_fragment: "", aomap_pars_fragment: "",
       batching_pars_vertex: "", batching_vertex: "", bumpmap_pars_fragment: "", clipping_planes_fragment: "",
       clipping_planes_pars_fragment: "", clipping_planes_pars_vertex: "", clipping_planes_vertex: "",
       color_fragment: "", color_pars_fragment: "", color_pars_vertex: "", color_vertex: "",
       displacementmap_pars_vertex: "", displacementmap_vertex: "", dithering_fragment: "",
       dithering_pars_fragment: "", emissivemap_fragment: "", emissivemap_pars_fragment: "",
       envmap_common_pars_fragment: "", envmap_fragment: "", envmap_pars_fragment: "", envmap_pars_vertex: "",
       envmap_vertex: "", fog_fragment: "", fog_pars_fragment: "", fog_pars_vertex: "", fog_vertex: "",
       lightmap_pars_fragment: "", logdepthbuf_fragment: "", logdepthbuf_pars_fragment: "",
       logdepthbuf_pars_vertex: "", logdepthbuf_vertex: "", map_fragment: "", map_pars_fragment: "",
       morphcolor_vertex: "", morphinstance_vertex: "", morphnormal_vertex: "", morphtarget_pars_vertex: "",
       morphtarget_vertex: "", normal_fragment_maps: "", normalmap_pars_fragment: "",
       premultiplied_alpha_fragment: "", shadowmap_pars_fragment: "", shadowmap_pars_vertex: "",
       shadowmap_vertex: "", skinbase_vertex: "", skinning_pars_vertex: "", skinning_vertex: "",
       skinnormal_vertex: "", specularmap_pars_fragment: "", tonemapping_fragment: "", worldpos_vertex: ""}
pass:
  y_axis: up
  textures: &textures {mipmaps: true}
  picture: &picture {mipmaps: false}
  alpha: premultiplied
  attributes: {position: position, uv: uv, normal: normal, color: color, vUv: uv}
  uniforms:
    {tDiffuse: picture, modelMatrix: identity, viewMatrix: identity, modelViewMatrix: identity,
     projectionMatrix: identity, normalMatrix: identity, cameraPosition: [0, 0, 0], isOrthographic: true}
emitter:
  y_axis: up
  textures: *textures
  picture: *picture
  attributes:
    {position: corner_position, uv: &uv [uv.x, 1 - uv.y], normal: normal, tangent: [tangent, 1], color: color, vUv: *uv}
  uniforms:
    {tDiffuse: texture, modelMatrix: identity, viewMatrix: view, modelViewMatrix: view, projectionMatrix: projection,
     normalMatrix: view, cameraPosition: camera_position, isOrthographic: depth_terms.w}
