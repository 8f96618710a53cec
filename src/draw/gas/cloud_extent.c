#include "draw/gas/cloud_extent.h"

#include "draw/gas/cloud.h"

#define FAINTEST_SHOWN 0.004F /* optical depth, across an eighth of the box */

static bool shows(const Cloud *cloud, size_t index)
{
    float heat = cloud->heat.items[index];
    Quad fire = heat > COOLEST_FIRE ? fire_table_at(&cloud->fire, heat) : quad_all(0);

    return (cloud->smoke.items[index] + fire[3]) * (float)gas_sheet_thickness(cloud->gas) > FAINTEST_SHOWN;
}

static void add_rim(const Cloud *cloud, Rim *rim)
{
    for (int z = 0; z < cloud->size[2]; z++) {
        for (int y = 0; y < cloud->size[1]; y++) {
            int first = 0;
            int last = cloud->size[0] - 1;

            while (first <= last && !shows(cloud, cloud_index(cloud, first, y, z)))
                first++;
            while (first < last && !shows(cloud, cloud_index(cloud, last, y, z)))
                last--;
            for (int end = 0; first <= last && end < 2; end++)
                ARRAY_PUSH(rim, vec3_along(cloud->origin, (Vec3){end == 0 ? first : last, y, z}, cloud->cell));
        }
    }
}

Rim gas_rim(const Scene *scene, const Volume *volume)
{
    Cloud cloud = {0};
    Rim rim = {0};

    if (volume_cell_count(volume) > 0)
        cloud_update(&cloud, scene, volume);
    add_rim(&cloud, &rim);
    cloud_free(&cloud);
    return rim;
}
