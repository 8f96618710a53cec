#include "export/gas_motion.h"

#include "draw/gas/cloud.h"
#include "scene/model/view.h"

enum { SPREAD = 2 }; /* the nodes past the gas that its motion reaches */

typedef struct {
    const Scene *scene;
    Cloud cloud;
    View views[2]; /* now, and next */
    double seconds;
} Tracing;

/* In pixels from the middle of the image, right and down. */
static Vec3 on_screen(const Tracing *tracing, const View *view, Vec3 position)
{
    Vec3 local = view_local(view, position);
    double scale = view_pixels_per_unit(view, tracing->scene->size.height, maths_max(local.z, view->near));

    return (Vec3){local.x * scale, -local.y * scale, 0};
}

/* The cell of the volume that holds a place; false if none does. */
static bool find_cell(const Volume *volume, Vec3 position, int cell[3])
{
    Vec3 place = vec3_scale(vec3_subtract(position, volume->origin), 1 / volume->cell);

    for (int axis = 0; axis < 3; axis++) {
        cell[axis] = (int)maths_clamp(maths_round(vec3_component(place, axis)), -1, volume->size[axis]);
        if (cell[axis] < 0 || cell[axis] == volume->size[axis])
            return false;
    }
    return true;
}

/* `sums` holds the weighted displacement, and then the opacity so far. */
static void pass_through(const Tracing *tracing, Vec3 position, double cells, Vec3 *sums)
{
    const Cloud *cloud = &tracing->cloud;
    const Volume *volume = cloud->volume;
    int cell[3];
    if (!find_cell(volume, position, cell))
        return;

    size_t at = cloud_index(cloud, cell[0] + cloud->border[0], cell[1] + cloud->border[1], cell[2] + cloud->border[2]);
    double depth = cells * (cloud->smoke.items[at] + fire_table_at(&cloud->fire, cloud->heat.items[at])[3]);
    if (depth == 0)
        return;

    size_t own = volume_index(volume, cell[0], cell[1], cell[2]);
    Vec3 velocity = {volume->velocity[0][own], volume->velocity[1][own], volume->velocity[2][own]};
    Vec3 moved = vec3_subtract(on_screen(tracing, &tracing->views[1], vec3_along(position, velocity, tracing->seconds)),
                               on_screen(tracing, &tracing->views[0], position));

    moved.z = 1;
    *sums = vec3_along(*sums, moved, (1 - sums->z) * (1 - maths_exp(-depth)));
}

/* Through a place in the image, from -1 to 1 each way, a cell at a time. */
static Vec3 trace(const Tracing *tracing, double across, double up)
{
    const View *view = &tracing->views[0];
    const Cloud *cloud = &tracing->cloud;
    Vec3 aside = vec3_along(vec3_scale(view->right, across * view->half_width), view->up, up * view->half_height);
    Vec3 start = view->perspective ? view->eye : vec3_add(view->eye, aside);
    Vec3 way = view->perspective ? vec3_add(view->forward, aside) : view->forward;
    Vec3 sums = {0};

    if (gas_is_flat(cloud->gas)) {
        double depth = (cloud->origin.z - start.z) / way.z;

        if (depth > view->near && depth < view->far)
            pass_through(tracing, vec3_along(start, way, depth), gas_sheet_thickness(cloud->gas), &sums);
        return sums;
    }

    Vec3 diagonal = {cloud->size[0], cloud->size[1], cloud->size[2]};
    Vec3 middle = vec3_along(cloud->origin, diagonal, cloud->cell / 2);
    double nearest = vec3_dot(vec3_subtract(middle, start), way) / vec3_dot(way, way);
    int reach = (int)(vec3_length(diagonal) / 2) + 1;
    for (int step = -reach; step <= reach && sums.z < 0.99; step++) {
        double depth = nearest + step * cloud->cell / vec3_length(way);

        if (depth > view->near && depth < view->far)
            pass_through(tracing, vec3_along(start, way, depth), 1, &sums);
    }
    return sums;
}

static void spread(MotionField *field, int column, int row, Vec3 sums)
{
    for (int y = row - SPREAD; y <= row + SPREAD; y++) {
        for (int x = column - SPREAD; x <= column + SPREAD; x++) {
            if (x < 0 || y < 0 || x >= field->size.width || y >= field->size.height)
                continue;

            float *node = field->nodes[y * field->size.width + x];
            double nearness = 1.0 / (1 + (x - column) * (x - column) + (y - row) * (y - row));
            vec3_store(node, vec3_along(vec3_load(node), sums, nearness * nearness * nearness));
        }
    }
}

void gas_motion_add(MotionField *field, const Scene *scene, const Snapshot *now, const Snapshot *next)
{
    if (volume_cell_count(&now->gas) == 0)
        return;

    Tracing tracing = {.scene = scene,
                       .views = {view_at(scene, now->clock), view_at(scene, next->clock)},
                       .seconds = next->time - now->time};
    cloud_update(&tracing.cloud, scene, &now->gas);
    for (int row = 0; row < field->size.height; row++) {
        for (int column = 0; column < field->size.width; column++) {
            Vec3 sums = trace(&tracing, 2.0 * column * PIXELS_PER_NODE / scene->size.width - 1,
                              1 - 2.0 * row * PIXELS_PER_NODE / scene->size.height);

            if (sums.z > 0.5 / 255)
                spread(field, column, row, sums);
        }
    }
    cloud_free(&tracing.cloud);
}
