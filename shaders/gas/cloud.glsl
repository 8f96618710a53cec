// Reads the gas at a place, in cells from the centre of the first. Its layers stand side by side in flat textures.
uniform sampler2D u_matter_slices;
uniform sampler2D u_fire;
uniform vec3 u_cells;
uniform vec3 u_layout;    // the size of a texel, then the layers in a row
uniform vec2 u_fire_span; // where a heat of 0 is in that texture, and how far each unit goes

vec3 within_cloud(vec3 place)
{
    return clamp(place, vec3(0.0), u_cells - 1.0);
}

vec2 slice_uv(vec2 place, float layer)
{
    float row = floor((layer + 0.5) / u_layout.z);
    return (place + 0.5 + vec2(layer - row * u_layout.z, row) * u_cells.xy) * u_layout.xy;
}

vec3 read_slices(sampler2D slices, vec3 place)
{
    place = within_cloud(place);
    float layer = floor(place.z);
    vec3 near = texture2D(slices, slice_uv(place.xy, layer)).rgb;
#ifdef FLAT
    return near;
#else
    return mix(near, texture2D(slices, slice_uv(place.xy, ceil(place.z))).rgb, place.z - layer);
#endif
}

// The smoke's optical depth across a cell, and the heat. Far from both, the first is minus the cells that are clear.
vec2 read_matter(vec3 place)
{
    place = within_cloud(place);
    float layer = floor(place.z);
    vec4 both = texture2D(u_matter_slices, slice_uv(place.xy, layer));
    return mix(both.xy, both.zw, place.z - layer);
}

// The light that solid gas gives off at this heat, and the flame's own optical depth across a cell.
vec4 read_fire(float heat)
{
    return texture2D(u_fire, vec2(u_fire_span.x + heat * u_fire_span.y, 0.5));
}
