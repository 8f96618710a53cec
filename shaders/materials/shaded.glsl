// Makes a lit particle brighter on the side towards the light.
varying vec2 v_slope;

#ifdef VERTEX_STAGE
attribute vec2 a_slope;

void prepare_shaded(vec3 position)
{
    v_slope = a_slope;
}
#else
vec4 apply_shaded(vec4 color, vec2 local)
{
    return vec4(color.rgb * max(1.0 + dot(local, v_slope), 0.0), color.a);
}
#endif
