// Ruffles the gas with a noise that is finer than its grid. The noise is carried by the flow, which would draw it into
// threads; so there are two copies, and each is laid afresh while only the other shows.
uniform sampler2D u_flow_slices;
uniform vec3 u_detail;     // how far it pushes, in cells; how far through a renewal it is; and the seconds in one
uniform vec3 u_first_cell; // from the middle of the box

// Three directions that share no symmetry with the grid, in waves a cell.
const mat3 WAVES = mat3(0.0, 0.2, 0.15, -0.2, 0.09, -0.12, -0.15, -0.12, 0.16);

// Close to a cosine, from -1 to 1, but the same on every driver.
vec3 wave(vec3 turns)
{
    vec3 slope = abs(2.0 * fract(turns) - 1.0);
    return slope * slope * (6.0 - 4.0 * slope) - 1.0;
}

// Waves bend and cross one another, which leaves lumps and no stripes.
vec3 ruffle(vec3 place)
{
    vec3 slow = wave(0.73 * place * WAVES);
    vec3 fast = wave(WAVES * place + 0.25 * slow.yzx);
    return clamp(1.3 * fast * fast.yzx + fast.zxy * slow, -1.0, 1.0);
}

vec3 with_detail(vec3 place)
{
    vec3 travel = read_slices(u_flow_slices, place) * u_detail.z;
    vec3 start = place + u_first_cell;
    vec3 first = ruffle(start - travel * (u_detail.y - 0.5));
    vec3 second = ruffle(start - travel * (fract(u_detail.y + 0.5) - 0.5) + 7.0);

    // The squares of the weights add up to 1, so the noise is as strong while they mix.
    float share = abs(2.0 * u_detail.y - 1.0);
    return place + 0.7 * u_detail.x * (first * sqrt(1.0 - share) + second * sqrt(share));
}
