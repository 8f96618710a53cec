// How far ahead of the camera the nearest solid is.
uniform sampler2D u_solid_depths;
uniform vec4 u_depth_terms; // the projection's entries that make z and w from depth

// In units, from a value of the depth buffer. At a very far plane the divisor would round to 0.
float depth_in_units(float stored)
{
    float z = 2.0 * stored - 1.0;
    return (u_depth_terms.y - z * u_depth_terms.w) / min(u_depth_terms.x - z * u_depth_terms.z, -1e-12);
}

// At a place in the image, from 0 to 1.
float solid_depth(vec2 place)
{
    return depth_in_units(texture2D(u_solid_depths, place).r);
}
