#include "export/motion_vectors.h"

#include "base/hash_map.h"
#include "draw/gas/cloud.h"
#include "draw/primitives/skin.h"
#include "scene/model/view.h"

enum { PIXELS_PER_NODE = 4 };

#define REACH (2.0 * PIXELS_PER_NODE) /* pixels past a particle's triangles that its motion reaches */
#define SMALL_AREA 100.0              /* square pixels; a particle of this size counts half as much as a huge one */

/* A point of a particle's surface. */
typedef struct {
    Vec3 now, next; /* each from view_local, for the view of its own frame */
    Vec3 corner;    /* in the sprite; z is the opacity */
} Point;

/* The current particle's sample for one node of the field. It comes from the part of its surface that is nearest to the
 * node on screen, and of those parts the one nearest to the camera. Zero is no sample. */
typedef struct {
    bool is_made;
    double distance, depth, weight;
    Vec3 moved;
} NodeSample;

typedef struct {
    MotionField *field;
    const Scene *scene;
    Frame frames[2];     /* now, and next */
    double seconds;      /* between them */
    NodeSample *samples; /* one for each node */

    /* Of the particle in hand. */
    const Emitter *emitter;
    Skin skins[2];
    const SkinVertex *looks[2]; /* a vertex from each frame, for what all its vertices share */
    ARRAY(Vec3) places;         /* where each vertex of the first skin will be */
    ARRAY(int) claimed;
    double area;
} FieldBuilder;

/* In pixels from the top left. */
static Vec3 on_screen(const FieldBuilder *builder, int frame, Vec3 local)
{
    const View *view = &builder->frames[frame].view;
    Extent size = builder->scene->size;
    double scale = view_pixels_per_unit(view, size.height, maths_max(local.z, view->near));

    return (Vec3){size.width / 2.0 + local.x * scale, size.height / 2.0 - local.y * scale, 0};
}

/* Where a point of a ring, a disc or a polygon goes as its arc and its thickness change, and as a picture that is bent
 * round it scrolls by `slid`. This follows materials/figure.glsl. */
static Vec3 slide_round_figure(const FieldBuilder *builder, Vec3 place, Vec3 slid)
{
    const float *now = builder->looks[0]->figure;
    const float *next = builder->looks[1]->figure;
    double radius = 2 * vec3_length(place);
    double turns = maths_heading_degrees(place.x, place.y) / DEGREES_PER_TURN;
    double from_middle = TAU * (maths_fraction(turns - now[1] / TAU + 0.5) - 0.5);
    double along = maths_clamp(from_middle / maths_max(2 * now[2], 1e-6), -0.5, 0.5);
    double inward = maths_clamp((1 - radius) / maths_max(now[0], 1e-6), 0, 1);
    double swept = maths_fraction((next[1] - now[1]) / TAU + 0.5) - 0.5;
    double stretched = 2 * ((along - slid.x) * next[2] - along * now[2]) / TAU;

    radius += inward * now[0] - (inward - slid.y) * next[0];
    return vec3_turn_round_z((Vec3){radius / 2, 0, 0}, maths_angle(turns + swept + stretched));
}

/* How far what shows at a place in the sprite moves within it. */
static Vec3 slide(const FieldBuilder *builder, Vec3 corner)
{
    const Emitter *emitter = builder->emitter;
    const Sprite *sprite = &emitter->sprite;
    const Vec3 mirror = {builder->looks[0]->scroll[2], builder->looks[0]->scroll[3], 0};
    Vec3 place = vec3_multiply(corner, mirror);
    Vec3 scrolled = {0};

    if (shader_is_given(&emitter->shader))
        return scrolled;
    if (sprite->texture.image != NULL || !(sprite->is_figure || sprite->shape == SPRITE_SQUARE))
        scrolled = vec3_scale((Vec3){emitter->scroll.x / sprite->tiles.x, emitter->scroll.y / sprite->tiles.y, 0},
                              builder->seconds);
    if (sprite->shape == SPRITE_SPIKE && builder->looks[0]->figure[0] > 0)
        scrolled.y += place.y * (builder->looks[1]->figure[0] / builder->looks[0]->figure[0] - 1);
    if (!sprite->is_figure || sprite->shape == SPRITE_SPIKE)
        return vec3_multiply(scrolled, mirror);

    Vec3 moved = sprite->mapping == MAPPING_ROUND ? slide_round_figure(builder, place, scrolled)
                                                  : vec3_add(slide_round_figure(builder, place, (Vec3){0}), scrolled);
    return vec3_multiply(vec3_subtract(moved, place), mirror);
}

/* A place in a triangle is given by barycentric coordinates: the shares of its three points, held in x, y and z. */
static Vec3 blend(Vec3 first, Vec3 second, Vec3 third, Vec3 shares)
{
    return basis_apply(&(Basis){first, second, third}, shares);
}

/* How the shares change for a step in the plane of the three points. Zero if they are in line. */
static Vec3 shares_of_step(Vec3 first, Vec3 second, Vec3 third, Vec3 step)
{
    Vec3 to_second = vec3_subtract(second, first);
    Vec3 to_third = vec3_subtract(third, first);
    double area = vec3_cross(to_second, to_third).z;

    if (fabs(area) < 1e-12)
        return (Vec3){0};

    double y = vec3_cross(step, to_third).z / area;
    double z = vec3_cross(to_second, step).z / area;
    return (Vec3){-y - z, y, z};
}

/* The place in a triangle on screen that is nearest to a pixel. */
static Vec3 nearest_shares(const Vec3 pixels[3], Vec3 pixel)
{
    Vec3 shares = shares_of_step(pixels[0], pixels[1], pixels[2], vec3_subtract(pixel, pixels[0]));
    double least = HUGE_VAL;

    if (shares.x >= -1 && shares.x < 0 && shares.y >= 0 && shares.z >= 0)
        return (Vec3){1 + shares.x, shares.y, shares.z};
    for (int from = 0; from < 3; from++) {
        int to = (from + 1) % 3;
        Vec3 edge = vec3_subtract(pixels[to], pixels[from]);
        Vec3 offset = vec3_subtract(pixel, pixels[from]);
        double along = maths_clamp(vec3_dot(offset, edge) / maths_max(vec3_dot(edge, edge), 1e-12), 0, 1);
        Vec3 miss = vec3_along(offset, edge, -along);
        double on_edge[3] = {0};

        on_edge[from] = 1 - along;
        on_edge[to] = along;
        if (vec3_dot(miss, miss) < least) {
            least = vec3_dot(miss, miss);
            shares = (Vec3){on_edge[0], on_edge[1], on_edge[2]};
        }
    }
    return shares;
}

/* How far a place in the sprite lies outside a ring's band or its arc, in the sprite's widths. */
static double distance_from_ring(const FieldBuilder *builder, Vec3 corner)
{
    const Emitter *emitter = builder->emitter;
    const SkinVertex *look = builder->looks[0];

    if (!emitter->sprite.is_figure || (emitter->sprite.shape != SPRITE_RING && emitter->sprite.shape != SPRITE_DISC) ||
        emitter_is_mesh(emitter))
        return 0;

    double radius = hypot(corner.x, corner.y);
    double turns = maths_heading_degrees(corner.x * look->scroll[2], corner.y * look->scroll[3]) / DEGREES_PER_TURN;
    double past_arc = TAU * fabs(maths_fraction(turns - look->figure[1] / TAU + 0.5) - 0.5) - look->figure[2];
    double past_band = maths_max(radius - 0.5, (1 - look->figure[0]) / 2 - radius);
    return maths_max(maths_max(past_band, radius * past_arc), 0);
}

/* The triangle's area on screen. */
static double area_of(Vec3 first, Vec3 second, Vec3 third)
{
    return fabs(vec3_cross(vec3_subtract(second, first), vec3_subtract(third, first)).z) / 2;
}

static void claim_node(FieldBuilder *builder, const Point points[3], const Vec3 pixels[3], int column, int row)
{
    const double touching = 1e-6; /* pixels */
    const Emitter *emitter = builder->emitter;
    const View *view = &builder->frames[0].view;
    const Vec3 node = {column * PIXELS_PER_NODE, row * PIXELS_PER_NODE, 0};
    int index = row * builder->field->size.width + column;
    NodeSample *sample = &builder->samples[index];
    Vec3 shares = nearest_shares(pixels, node);
    Vec3 pixel = blend(pixels[0], pixels[1], pixels[2], shares);
    double distance = vec3_distance(pixel, node);

    if (distance >= REACH || (sample->is_made && distance > sample->distance + touching))
        return;

    /* In perspective, the shares on screen are not those on the surface. */
    shares = (Vec3){shares.x / view_spread(view, points[0].now.z), shares.y / view_spread(view, points[1].now.z),
                    shares.z / view_spread(view, points[2].now.z)};
    shares = vec3_scale(shares, 1 / (shares.x + shares.y + shares.z));

    double depth = blend(points[0].now, points[1].now, points[2].now, shares).z;
    if (sample->is_made && distance > sample->distance - touching && depth >= sample->depth)
        return;

    /* Most sprites thin out towards their corners. */
    Vec3 corner = blend(points[0].corner, points[1].corner, points[2].corner, shares);
    bool thins = !emitter_is_mesh(emitter) && !emitter->sprite.is_figure;
    double width = sqrt(area_of(pixels[0], pixels[1], pixels[2]) /
                        maths_max(area_of(points[0].corner, points[1].corner, points[2].corner), 1e-6));
    double nearness = maths_max(1 - (distance + width * distance_from_ring(builder, corner)) / REACH, 0);
    double weight = corner.z * nearness * nearness * (1 - builder->looks[0]->dissolve[0]) *
                    (thins ? 1 - 1.5 * (corner.x * corner.x + corner.y * corner.y) : 1);

    shares =
        vec3_add(shares, shares_of_step(points[0].corner, points[1].corner, points[2].corner, slide(builder, corner)));
    Vec3 next = on_screen(builder, 1, blend(points[0].next, points[1].next, points[2].next, shares));
    if (!sample->is_made)
        ARRAY_PUSH(&builder->claimed, index);
    *sample = (NodeSample){true, distance, depth, weight, vec3_subtract(next, pixel)};
}

static void claim_round_triangle(FieldBuilder *builder, const Point points[3])
{
    Extent size = builder->field->size;
    Vec3 pixels[3];
    Vec3 low = {HUGE_VAL, HUGE_VAL, 0};
    Vec3 high = {-HUGE_VAL, -HUGE_VAL, 0};

    for (int i = 0; i < 3; i++) {
        pixels[i] = on_screen(builder, 0, points[i].now);
        low = (Vec3){maths_min(low.x, pixels[i].x - REACH), maths_min(low.y, pixels[i].y - REACH), 0};
        high = (Vec3){maths_max(high.x, pixels[i].x + REACH), maths_max(high.y, pixels[i].y + REACH), 0};
    }
    builder->area += area_of(pixels[0], pixels[1], pixels[2]);
    if (!isfinite(builder->area))
        return;

    int left = (int)maths_clamp(ceil(low.x / PIXELS_PER_NODE), 0, size.width);
    int top = (int)maths_clamp(ceil(low.y / PIXELS_PER_NODE), 0, size.height);
    for (int row = top; row < size.height && row * PIXELS_PER_NODE < high.y; row++)
        for (int column = left; column < size.width && column * PIXELS_PER_NODE < high.x; column++)
            claim_node(builder, points, pixels, column, row);
}

static Point point_at(const FieldBuilder *builder, uint32_t index)
{
    const SkinVertex *vertex = &builder->skins[0].vertices.items[index];

    return (Point){view_local(&builder->frames[0].view, vec3_load(vertex->corner_position)),
                   view_local(&builder->frames[1].view, builder->places.items[index]),
                   {vertex->corner[0], vertex->corner[1], vertex->color[3]}};
}

/* Clips the triangle to the part in front of the camera, which may have four corners. */
static void add_triangle(FieldBuilder *builder, const uint32_t indices[3])
{
    double near = builder->frames[0].view.near;
    Point last = point_at(builder, indices[2]);
    Point kept[4];
    int count = 0;

    for (int i = 0; i < 3; i++) {
        Point point = point_at(builder, indices[i]);

        if ((point.now.z > near) != (last.now.z > near)) {
            double share = (near - last.now.z) / (point.now.z - last.now.z);

            kept[count++] = (Point){vec3_mix(last.now, point.now, share), vec3_mix(last.next, point.next, share),
                                    vec3_mix(last.corner, point.corner, share)};
        }
        if (point.now.z > near)
            kept[count++] = point;
        last = point;
    }
    for (int i = 2; i < count; i++)
        claim_round_triangle(builder, (const Point[]){kept[0], kept[i - 1], kept[i]});
}

/* Adds one particle, whose triangles have been traced in both frames. If it has none in the second, it has died, and
 * is taken to fly straight on. */
static void add_particle(FieldBuilder *builder, const Particle *particle)
{
    const Skin *now = &builder->skins[0];
    const Skin *next = &builder->skins[1];

    builder->looks[0] = now->vertices.items;
    builder->looks[1] = (next->vertices.count > 0 ? next : now)->vertices.items;
    ARRAY_RESERVE(&builder->places, now->vertices.count);
    if (next->vertices.count > 0)
        skin_follow(builder->emitter, now, next, builder->places.items);
    for (size_t i = 0; next->vertices.count == 0 && i < now->vertices.count; i++)
        builder->places.items[i] = vec3_along(vec3_load(now->vertices.items[i].corner_position),
                                              vec3_load(particle->velocity), builder->seconds);

    builder->area = 0;
    builder->claimed.count = 0;
    for (size_t i = 0; i < now->indices.count; i += 3)
        add_triangle(builder, &now->indices.items[i]);

    FOR_EACH (const int, index, &builder->claimed) {
        NodeSample *sample = &builder->samples[*index];
        float *node = builder->field->nodes[*index];

        sample->moved.z = 1;
        vec3_store(node, vec3_along(vec3_load(node), sample->moved, sample->weight / (1 + SMALL_AREA / builder->area)));
        *sample = (NodeSample){0};
    }
}

/* Survivors keep their order, so they are matched in one pass. At the join of a loop, a particle that stays is replaced
 * by a new one with the same key. */
static void add_group(FieldBuilder *builder, size_t index)
{
    const ParticleGroup *group = &builder->frames[0].snapshot->groups[index];
    const ParticleGroup *later = &builder->frames[1].snapshot->groups[index];
    SkinTracer *tracer = skin_tracer_create(builder->scene, index);
    HashMap twins = {0};
    size_t matched = 0;

    for (size_t i = 0; builder->scene->loop && builder->emitter->stays && i < later->particles.count; i++)
        hash_map_add(&twins, later->particles.items[i].key, &later->particles.items[i]);
    for (size_t i = 0; i < group->particles.count; i++) {
        const Particle *particle = &group->particles.items[i];
        const Particle *then = matched < later->particles.count ? &later->particles.items[matched] : NULL;

        if (then != NULL && then->id == particle->id && then->key == particle->key && then->age > particle->age)
            matched++;
        else
            then = hash_map_get(&twins, particle->key);

        skin_trace(tracer, &builder->frames[0], i, &builder->skins[0]);
        builder->skins[1].vertices.count = 0;
        if (then != NULL)
            skin_trace(tracer, &builder->frames[1], (size_t)(then - later->particles.items), &builder->skins[1]);
        if (builder->skins[0].vertices.count > 0)
            add_particle(builder, particle);
    }
    hash_map_free(&twins);
    skin_tracer_destroy(tracer);
}

/* From one frame's snapshot to the next one's: where each part of each particle goes on screen. */
static MotionField motion_field_make(const Scene *scene, const Snapshot *now, const Snapshot *next)
{
    MotionField field = {.size = {scene->size.width / PIXELS_PER_NODE + 2, scene->size.height / PIXELS_PER_NODE + 2}};
    size_t nodes = (size_t)field.size.width * (size_t)field.size.height;
    FieldBuilder builder = {.field = &field,
                            .scene = scene,
                            .frames = {skin_frame(scene, now), skin_frame(scene, next)},
                            .seconds = next->time - now->time,
                            .samples = memory_allocate(nodes, sizeof(NodeSample))};

    field.nodes = memory_allocate(nodes, sizeof *field.nodes);
    for (size_t i = 0; i < scene->emitters.count; i++) {
        builder.emitter = &scene->emitters.items[i];
        if (builder.emitter->visible && !emitter_distorts(builder.emitter))
            add_group(&builder, i);
    }
    skin_free(&builder.skins[0]);
    skin_free(&builder.skins[1]);
    free(builder.places.items);
    free(builder.claimed.items);
    free(builder.samples);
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

/* The motion of the gas. */

enum { SPREAD = 2 }; /* the nodes past the gas that its motion reaches */

typedef struct {
    const Scene *scene;
    Cloud cloud;
    View views[2]; /* now, and next */
    double seconds;
} Tracing;

/* In pixels from the middle of the image, right and down. */
static Vec3 gas_on_screen(const Tracing *tracing, const View *view, Vec3 position)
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
    Vec3 moved =
        vec3_subtract(gas_on_screen(tracing, &tracing->views[1], vec3_along(position, velocity, tracing->seconds)),
                      gas_on_screen(tracing, &tracing->views[0], position));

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

/* Adds, at each node, how the gas that is seen there moves on screen by the next snapshot. */
static void gas_motion_add(MotionField *field, const Scene *scene, const Snapshot *now, const Snapshot *next)
{
    if (volume_cell_count(&now->gas) == 0)
        return;

    Tracing tracing = {.scene = scene,
                       .views = {view_at(scene, now->clock), view_at(scene, next->clock)},
                       .seconds = next->time - now->time};
    cloud_update(&tracing.cloud, scene, &now->gas, NULL);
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

/* The frame after one is often the next that is wanted, and its snapshot then serves twice. */
static void fill_field(MotionTracker *tracker)
{
    size_t index = tracker->filled++;
    Snapshot spent = tracker->now;

    tracker->fields[index] = motion_field_make(tracker->scene, &tracker->now, &tracker->next);
    gas_motion_add(&tracker->fields[index], tracker->scene, &tracker->now, &tracker->next);
    tracker->now = tracker->next;
    tracker->next = spent;
    tracker->has_now = tracker->filled < tracker->count && tracker->frames[index + 1] == tracker->frames[index] + 1;
}

bool motion_tracker_catch_up(MotionTracker *tracker, Simulation *simulation, Ticks time, Error *error)
{
    while (tracker->fields != NULL && tracker->filled < tracker->count) {
        Timeline timeline = timeline_of(tracker->scene);
        Ticks needed = timeline_frame_time(&timeline, tracker->frames[tracker->filled] + tracker->has_now);

        if (needed > time)
            break;
        if (!simulation_sample(simulation, needed, tracker->has_now ? &tracker->next : &tracker->now, error))
            return false;
        if (tracker->has_now)
            fill_field(tracker);
        else
            tracker->has_now = true;
    }
    return true;
}

void motion_tracker_free(MotionTracker *tracker)
{
    snapshot_free(&tracker->now);
    snapshot_free(&tracker->next);
}
