// Follows one pixel's ray through the gas, from front to back. The file that includes this defines `gather`.
//
// Switches:
//   FLAT    the gas is a sheet
//   DETAIL  a fine noise ruffles it
//   SOLIDS  they hide what is behind them
precision highp float;
precision highp sampler2D; // or Mesa rounds every read to 16 bits

#include "gas/cloud.glsl"
#ifdef DETAIL
#include "gas/detail.glsl"
#endif

// Depths are in cells, from that of the box's middle.
uniform mat3 u_ray_starts; // from a place in the image, -1 to 1 each way, to its ray at depth 0
uniform mat3 u_ray_ways;   // likewise, to how far that goes for each cell of depth
uniform vec2 u_depth_range;
uniform float u_thickness; // of a flat gas

varying vec2 v_uv;

const int MOST_STEPS = 4096; // ES 2.0 wants a fixed bound. No ray through the largest grid comes to it
const float STEP = 0.6;      // cells
const float TINY = 1e-6;     // stands in for 0 where that would be divided by
const float HIDDEN = 0.002;  // what shows through less than this is not looked at

// One step's stretch of the ray.
struct Stretch {
    vec3 place;
    vec3 ruffled; // where the detail has the gas read from
    float depth;
    float cells;
    vec4 fire;         // from read_fire
    float smoke_share; // of its opacity
    float weight;      // the share of the pixel that shows it
};

void gather(Stretch stretch);

float opacity = 0.0; // of all that the ray has passed

void pass_through(vec3 place, float depth, float cells)
{
#ifdef DETAIL
    vec3 ruffled = with_detail(place);
#else
    vec3 ruffled = place;
#endif
    vec2 matter = read_matter(ruffled);
    vec4 fire = read_fire(matter.y);
    float smoke = max(matter.x, 0.0);
    float density = smoke + fire.a;
    float weight = (1.0 - opacity) * (1.0 - exp(-density * cells));

    opacity += weight;
    gather(Stretch(place, ruffled, depth, cells, fire, smoke / max(density, TINY), weight));
}

#ifdef SOLIDS
#include "common/solid_depth.glsl"

uniform vec2 u_depth_scale; // the middle's depth, and a cell, in units

float farthest_depth()
{
    return (solid_depth(v_uv) - u_depth_scale.x) / u_depth_scale.y;
}
#else
float farthest_depth()
{
    return u_depth_range.y;
}
#endif

float least(vec3 values)
{
    return min(min(values.x, values.y), values.z);
}

void march()
{
    vec3 pixel = vec3(2.0 * v_uv - 1.0, 1.0);
    vec3 start = u_ray_starts * pixel;
    vec3 way = u_ray_ways * pixel;

#ifdef FLAT
    float depth = -start.z / way.z;
    if (depth > u_depth_range.x && depth < farthest_depth())
        pass_through(start + way * depth, depth, u_thickness);
#else
    // For each axis: the depth at which the ray is level with the cloud's middle, and from there to a side.
    vec3 pace = max(abs(way), TINY);
    vec3 middle = (0.5 * u_cells - start) * sign(way + TINY) / pace;
    vec3 reach = 0.5 * u_cells / pace;
    float first = max(-least(reach - middle), u_depth_range.x);
    float last = min(least(middle + reach), farthest_depth());

    // Steps start at whole multiples of their length, so they stay put from frame to frame.
    float stride = STEP / length(way);
    float from = floor(first / stride) * stride;

    for (int i = 0; i < MOST_STEPS; i++) {
        // Clear air is leapt over in a loop of its own, where each turn costs a single read.
        for (int leaps = 0; leaps < MOST_STEPS; leaps++) {
            float leap = floor(read_matter(start + way * from).x / -STEP) * stride;
            if (min(leap, last - from) <= 0.0)
                break;
            from += leap;
        }
        if (max(from, first) >= last || opacity > 1.0 - HIDDEN)
            break;

        vec2 ends = clamp(vec2(from, from + stride), first, last);
        float depth = 0.5 * (ends.x + ends.y);
        pass_through(start + way * depth, depth, STEP * (ends.y - ends.x) / stride);
        from += stride;
    }
#endif
}
