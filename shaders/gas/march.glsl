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

const float STEP = 0.6; // cells
const float HIDDEN = 0.002; // what shows through less than this is not looked at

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

float opacity; // of all that the ray has passed

void pass_through(vec3 place, float depth, float cells)
{
#ifdef DETAIL
    vec3 ruffled = with_detail(place);
#else
    vec3 ruffled = place;
#endif
    vec2 matter = max(read_matter(ruffled), 0.0);
    vec4 fire = read_fire(matter.y);
    float density = matter.x + fire.a;
    float weight = (1.0 - opacity) * (1.0 - exp(-density * cells));

    opacity += weight;
    gather(Stretch(place, ruffled, depth, cells, fire, matter.x / max(density, 1e-9), weight));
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

void march()
{
    vec3 pixel = vec3(2.0 * v_uv - 1.0, 1.0);
    vec3 start = u_ray_starts * pixel;
    vec3 way = u_ray_ways * pixel;
    vec3 per_cell = 1.0 / (way + 1e-9 * step(abs(way), vec3(0.0)));
    float farthest = farthest_depth();

    opacity = 0.0;
#ifdef FLAT
    float depth = -start.z * per_cell.z;
    if (depth > u_depth_range.x && depth < farthest)
        pass_through(start + way * depth, depth, u_thickness);
#else
    vec3 low = -start * per_cell;
    vec3 high = low + (u_cells - 1.0) * per_cell;
    vec3 entries = min(low, high);
    vec3 exits = max(low, high);
    float first = max(max(entries.x, entries.y), max(entries.z, u_depth_range.x));
    float last = min(min(exits.x, exits.y), min(exits.z, farthest));

    // Steps start at whole multiples of their length, so they stay put from frame to frame.
    float stride = STEP / length(way);
    float count = floor(first / stride);

    // ES 2.0 wants a fixed bound on each loop. No ray through the largest grid comes to these.
    for (int i = 0; i < 4096; i++) {
        for (int skips = 0; skips < 4096; skips++) {
            float clear = -read_matter(start + way * (count + 0.5) * stride).x;
            if (clear <= 0.0 || count * stride >= last)
                break;
            count += ceil(clear / STEP);
        }

        float from = max(count * stride, first);
        float to = min(++count * stride, last);
        if (from >= last || opacity > 1.0 - HIDDEN)
            break;

        float depth = 0.5 * (from + to);
        pass_through(start + way * depth, depth, STEP * max(to - from, 0.0) / stride);
    }
#endif
}
