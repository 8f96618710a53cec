// Half of a Gaussian blur of u_source, cut off at three standard deviations. It needs common/picture.glsl.

// `stride` is the way from one read to the next, in texels. `radius` is twice the standard deviation, in strides.
vec4 gaussian(vec2 stride, float radius)
{
    vec4 sum = texture2D(u_source, v_uv);
    float total = 1.0;

    for (float strides = 1.0; strides < MOST_TEXELS; strides++) {
        if (strides > 1.5 * radius)
            break;
        float weight = exp(-2.0 * strides * strides / (radius * radius));
        sum += weight * (read(u_source, -strides * stride) + read(u_source, strides * stride));
        total += 2.0 * weight;
    }
    return sum / total;
}
