#include "draw/cloud.h"

#include "base/wide.h"
#include "scene/limits.h"

#define MOST_OPAQUE 1000.0F /* optical depth across a cell; more looks the same */

/* For each of the volume's cells along an axis: 0 at an open side of the box, and 1 from `fade` within it. */
static void find_fades(const Cloud *cloud, int axis, float *fades)
{
    const Gas *gas = cloud->gas;
    const Volume *volume = cloud->volume;
    double half = vec3_component(gas->size, axis) / 2;
    double width = maths_max(maths_min(gas->fade * gas_longest_side(gas), 0.7 * half), 1e-9);

    for (int i = 0; i < volume->size[axis]; i++) {
        double offset = vec3_component(vec3_subtract(volume->origin, gas->center), axis) + i * volume->cell;
        double share = maths_clamp((half - fabs(offset)) / width, 0, 1);

        fades[i] = half == 0 || volume->is_walled[axis][offset > 0] ? 1 : (float)(share * share * (3 - 2 * share));
    }
}

/* Smoke fades by the square, since thick smoke stays opaque until very little is left. */
WIDE static void fade_row(Cloud *cloud, const float *along, float across, int y, int z)
{
    const Volume *volume = cloud->volume;
    const float *smoke = volume->smoke + volume_index(volume, 0, y, z);
    const float *heat = volume->heat + volume_index(volume, 0, y, z);
    size_t first = cloud_index(cloud, cloud->border[0], y + cloud->border[1], z + cloud->border[2]);
    float *restrict faded_smoke = cloud->smoke.items + first;
    float *restrict faded_heat = cloud->heat.items + first;
    float density = (float)(cloud->gas->smoke.density * cloud->gas->smoke.color.channels[3] * cloud->cell);

    for (int x = 0; x < volume->size[0]; x++) {
        float fade = along[x] * across;

        faded_smoke[x] = float_min(smoke[x] * density * fade * fade, MOST_OPAQUE);
        faded_heat[x] = float_min(heat[x] * fade, HOTTEST_FIRE);
    }
}

void cloud_update(Cloud *cloud, const Scene *scene, const Volume *volume)
{
    if (cloud->gas == NULL)
        fire_table_fill(&cloud->fire, scene);
    cloud->gas = &scene->gas;
    cloud->volume = volume;
    cloud->cell = volume->cell;

    /* The border is as wide as the detail can push a place, so that nothing is cut off. */
    for (int axis = 0; axis < 3; axis++) {
        cloud->border[axis] = axis == 2 && gas_is_flat(&scene->gas) ? 0 : 1 + (int)ceil(scene->gas.detail);
        cloud->size[axis] = volume->size[axis] > 0 ? volume->size[axis] + 2 * cloud->border[axis] : 0;
    }
    cloud->origin = volume_position(volume, -cloud->border[0], -cloud->border[1], -cloud->border[2]);

    size_t count = cloud_cell_count(cloud);
    if (count == 0)
        return;
    memset(ARRAY_RESERVE(&cloud->smoke, count), 0, count * sizeof(float));
    memset(ARRAY_RESERVE(&cloud->heat, count), 0, count * sizeof(float));

    float fades[3][LIMIT_GAS_SIDE];
    for (int axis = 0; axis < 3; axis++)
        find_fades(cloud, axis, fades[axis]);
    for (int z = 0; z < volume->size[2]; z++)
        for (int y = 0; y < volume->size[1]; y++)
            fade_row(cloud, fades[0], fades[1][y] * fades[2][z], y, z);
}

void cloud_free(Cloud *cloud)
{
    free(cloud->smoke.items);
    free(cloud->heat.items);
    *cloud = (Cloud){0};
}
