// Which way the gas thins out, as the camera sees it: right, up and to the viewer. `amount_at` says what is measured.
uniform mat3 u_camera_axes;

float amount_at(vec3 place);

// Over three cells, which smooths the steps of the grid.
float fall_along(vec3 place, vec3 axis)
{
    return (amount_at(place - 1.5 * axis) - amount_at(place + 1.5 * axis)) / 3.0;
}

// For each cell.
vec3 slope_at(vec3 place)
{
    return vec3(fall_along(place, u_camera_axes[0]), fall_along(place, u_camera_axes[1]),
                fall_along(place, u_camera_axes[2]));
}
