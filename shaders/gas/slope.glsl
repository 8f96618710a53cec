// Which way the gas thins out, as the camera sees it: right, up and to the viewer. `amount_at` says what is measured.
uniform mat3 u_camera_axes;

float amount_at(vec3 place);

const float REACH = 0.75; // cells

vec3 fall_along(vec3 place, vec3 diagonal)
{
    vec3 offset = u_camera_axes * diagonal * REACH;
    return diagonal * (amount_at(place - offset) - amount_at(place + offset));
}

// For each cell. The corners of a cube smooth the steps of the grid better than points on the axes do.
vec3 slope_at(vec3 place)
{
    return (fall_along(place, vec3(1.0, 1.0, 1.0)) + fall_along(place, vec3(-1.0, 1.0, 1.0)) +
            fall_along(place, vec3(1.0, -1.0, 1.0)) + fall_along(place, vec3(1.0, 1.0, -1.0))) / (8.0 * REACH);
}
