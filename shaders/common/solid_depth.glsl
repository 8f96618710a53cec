// How far ahead of the camera the nearest solid is, in units, at a place in the image from 0 to 1.
uniform sampler2D u_solid_depths;
uniform vec4 u_depth_terms; // the projection's entries that make z and w from depth

float solid_depth(vec2 place)
{
    // A pixel of a smaller target may lie just between two of the depths, and must take the same one everywhere.
    float z = 2.0 * texture2D(u_solid_depths, place + 1e-5).r - 1.0;
    return (u_depth_terms.y - z * u_depth_terms.w) / (u_depth_terms.x - z * u_depth_terms.z);
}
