#include "export/motion_field.h"

#include "scene/view.h"

/* A particle on screen, in pixels from the top left. */
typedef struct {
    Vec3 center;
    double radius, degrees;
} Disc;

static bool project(const Scene *scene, const View *view, const Emitter *emitter, const Particle *particle, Disc *disc)
{
    Vec3 local = view_local(view, vec3_load(particle->position));
    double pixels_per_unit = view_pixels_per_unit(view, scene->size.height, local.z);

    disc->center = (Vec3){scene->size.width / 2.0 + local.x * pixels_per_unit,
                          scene->size.height / 2.0 - local.y * pixels_per_unit, 0};
    disc->radius = maths_max(particle->width * (0.5 + fabs(emitter->sprite.pivot.x)),
                             particle->height * (0.5 + fabs(emitter->sprite.pivot.y))) *
                   view_units_per_size(view, scene, emitter, local.z) * pixels_per_unit;
    disc->degrees = particle->rotation;
    return local.z > view->near && disc->radius > 0;
}

static void splat(MotionField *field, Disc now, Disc next, double opacity)
{
    double reach = 1.2 * now.radius + 2 * PIXELS_PER_NODE;
    double weight = opacity * now.radius * now.radius / (reach * reach);
    double growth = maths_min(next.radius / now.radius, 2);
    Angle turn = maths_degrees(now.degrees - next.degrees); /* y is down */
    int left = (int)maths_clamp(ceil((now.center.x - reach) / PIXELS_PER_NODE), 0, field->size.width);
    int top = (int)maths_clamp(ceil((now.center.y - reach) / PIXELS_PER_NODE), 0, field->size.height);

    for (int row = top; row < field->size.height && row * PIXELS_PER_NODE < now.center.y + reach; row++) {
        for (int column = left; column < field->size.width && column * PIXELS_PER_NODE < now.center.x + reach;
             column++) {
            Vec3 place = {column * PIXELS_PER_NODE, row * PIXELS_PER_NODE, 0};
            Vec3 offset = vec3_subtract(place, now.center);
            Vec3 turned = vec3_turn_round_z(offset, turn);
            Vec3 moved = vec3_subtract(vec3_along(next.center, turned, growth), place);
            double inside = maths_max(1 - vec3_dot(offset, offset) / (reach * reach), 0);
            float *node = field->nodes[row * field->size.width + column];

            moved.z = 1;
            vec3_store(node, vec3_along(vec3_load(node), moved, weight * inside * inside));
        }
    }
}

/* Survivors keep their order, so they are matched in one pass. One that dies flies straight on. */
static void add_crowd(MotionField *field, const Scene *scene, size_t index, const Snapshot *now, const Snapshot *next)
{
    const Emitter *emitter = &scene->emitters.items[index];
    const Crowd *later = &next->crowds[index];
    const View views[2] = {view_at(scene, now->clock), view_at(scene, next->clock)};
    size_t matched = 0;

    for (size_t i = 0; emitter->visible && !emitter_distorts(emitter) && i < now->crowds[index].particles.count; i++) {
        const Particle *particle = &now->crowds[index].particles.items[i];
        const Particle *candidate = matched < later->particles.count ? &later->particles.items[matched] : NULL;
        Particle then = *particle;
        Disc discs[2];

        if (candidate != NULL && candidate->id == particle->id && candidate->key == particle->key &&
            candidate->age > particle->age) {
            then = *candidate;
            matched++;
        } else {
            vec3_store(then.position,
                       vec3_along(vec3_load(then.position), vec3_load(then.velocity), next->time - now->time));
        }
        if (project(scene, &views[0], emitter, particle, &discs[0]) &&
            project(scene, &views[1], emitter, &then, &discs[1]))
            splat(field, discs[0], discs[1], particle->color[3]);
    }
}

MotionField motion_field_make(const Scene *scene, const Snapshot *now, const Snapshot *next)
{
    MotionField field = {.size = {scene->size.width / PIXELS_PER_NODE + 2, scene->size.height / PIXELS_PER_NODE + 2}};

    field.nodes = memory_allocate((size_t)field.size.width * (size_t)field.size.height, sizeof *field.nodes);
    for (size_t i = 0; i < scene->emitters.count; i++)
        add_crowd(&field, scene, i, now, next);
    return field;
}

void motion_field_free(MotionField *field)
{
    free(field->nodes);
    *field = (MotionField){0};
}

static Vec3 mean_of(Vec3 sums)
{
    return sums.z > 0 ? vec3_scale(sums, 1 / sums.z) : (Vec3){0};
}

Vec3 motion_field_at(const MotionField *field, int x, int y)
{
    float(*above)[3] = &field->nodes[y / PIXELS_PER_NODE * field->size.width + x / PIXELS_PER_NODE];
    float(*below)[3] = above + field->size.width;
    double across = (x % PIXELS_PER_NODE + 0.5) / PIXELS_PER_NODE;
    double down = (y % PIXELS_PER_NODE + 0.5) / PIXELS_PER_NODE;

    return mean_of(vec3_mix(vec3_mix(vec3_load(above[0]), vec3_load(above[1]), across),
                            vec3_mix(vec3_load(below[0]), vec3_load(below[1]), across), down));
}

double motion_field_reach(const MotionField *field)
{
    double reach = 0;

    for (int i = 0; i < field->size.width * field->size.height; i++) {
        Vec3 moved = mean_of(vec3_load(field->nodes[i]));
        reach = maths_max(reach, maths_max(fabs(moved.x), fabs(moved.y)));
    }
    return reach;
}
