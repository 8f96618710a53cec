#include "draw/primitives/meshes.h"

#include "draw/attributes.h"
#include "sim/draws.h"
#include "sim/simulation.h"

#include <string.h>

/* Rocks and shards. */

enum { MOST_CUTS = 18, MOST_CORNERS = 4 + MOST_CUTS }; /* each cut adds at most one corner to a square */

/* Keeps the points with dot(point, normal) <= distance. */
typedef struct {
    Vec3 normal; /* a unit vector */
    double distance;
} Cut;

typedef struct {
    Cut cuts[MOST_CUTS];
    size_t count;
    uint64_t key, draws;
} Cutter;

static double draw_between(Cutter *cutter, double low, double high)
{
    return maths_mix(low, high, random_unit(cutter->key, cutter->draws++));
}

static void add_cut(Cutter *cutter, Vec3 outward, Vec3 through)
{
    Vec3 normal = vec3_unit(outward);

    cutter->cuts[cutter->count++] = (Cut){normal, vec3_dot(normal, through)};
}

/* The cuts lie on a golden spiral round an ellipsoid, each a little astray. Wholly random ones would leave spikes. */
static void cut_rock(Cutter *cutter)
{
    const double golden_turns = 0.381966;
    int count = (int)draw_between(cutter, 13, MOST_CUTS + 1);
    double phase = draw_between(cutter, 0, 1);
    Vec3 radii = {1, 1, 1};

    radii.y = draw_between(cutter, 0.65, 0.95);
    radii.z = draw_between(cutter, 0.7, 1);
    for (int i = 0; i < count; i++) {
        double height = 1 - 2 * (i + draw_between(cutter, 0.1, 0.9)) / count;
        Angle around = maths_angle(phase + i * golden_turns + draw_between(cutter, -0.05, 0.05));
        Vec3 out = vec3_turn_round_z((Vec3){sqrt(1 - height * height), 0, height}, around);

        add_cut(cutter, (Vec3){out.x / radii.x, out.y / radii.y, out.z / radii.z},
                vec3_scale(vec3_multiply(out, radii), draw_between(cutter, 0.8, 1)));
    }
}

/* A thin slab that points along +y, with three or four edges, each of them ground sharp from both sides. */
static void cut_shard(Cutter *cutter)
{
    double thickness = draw_between(cutter, 0.09, 0.16);
    Vec3 outline[4] = {{0, 1, 0}, {0, 0, 0}, {0, -1, 0}, {0, 0, 0}}; /* counter-clockwise from the tip */
    size_t corners = draw_between(cutter, 0, 1) < 0.35 ? 3 : 4;
    const Vec3 mirror = {draw_between(cutter, 0, 1) < 0.5 ? -1 : 1, 1, 1};

    outline[0].x = draw_between(cutter, -0.2, 0.2);
    outline[1].x = draw_between(cutter, -0.6, -0.3);
    outline[1].y = draw_between(cutter, -0.6, 0.1);
    outline[2].x = corners == 3 ? draw_between(cutter, 0.25, 0.6) : draw_between(cutter, -0.15, 0.15);
    outline[3].x = draw_between(cutter, 0.3, 0.55);
    outline[3].y = draw_between(cutter, -0.7, -0.1);
    for (int side = -1; side <= 1; side += 2) {
        add_cut(cutter, (Vec3){0, draw_between(cutter, -0.06, 0.06), side}, (Vec3){0, 0, side * thickness});
        for (size_t i = 0; i < corners; i++) {
            Vec3 edge = vec3_unit(vec3_subtract(outline[(i + 1) % corners], outline[i]));
            Vec3 outward = {edge.y, -edge.x, side * draw_between(cutter, 0.7, 2.2)};

            add_cut(cutter, vec3_multiply(outward, mirror), vec3_multiply(outline[i], mirror));
        }
    }
}

/* Sutherland and Hodgman's clipping. Returns how many corners are left. */
static size_t clip(Vec3 *corners, size_t count, const Cut *cut)
{
    Vec3 kept[2 * MOST_CORNERS];
    size_t left = 0;
    Vec3 last = corners[count - 1];
    double last_past = vec3_dot(last, cut->normal) - cut->distance;

    for (size_t i = 0; i < count; i++) {
        double past = vec3_dot(corners[i], cut->normal) - cut->distance;

        if ((past > 0) != (last_past > 0))
            kept[left++] = vec3_mix(last, corners[i], last_past / (last_past - past));
        if (past <= 0)
            kept[left++] = corners[i];
        last = corners[i];
        last_past = past;
    }
    left = left < MOST_CORNERS ? left : MOST_CORNERS;
    memcpy(corners, kept, left * sizeof *kept);
    return left;
}

/* What the other cuts leave of one cut's plane, counter-clockwise from outside. Returns how many corners it has. */
static size_t find_face(const Cutter *cutter, const Cut *own, Vec3 *corners)
{
    const double far = 16;
    Basis basis = basis_around(own->normal);
    size_t count = 4;

    for (size_t i = 0; i < count; i++)
        corners[i] = basis_apply(&basis, (Vec3){i == 1 || i == 2 ? far : -far, i >= 2 ? far : -far, own->distance});
    for (const Cut *cut = cutter->cuts; count >= 3 && cut < cutter->cuts + cutter->count; cut++)
        if (cut != own)
            count = clip(corners, count, cut);
    return count >= 3 ? count : 0;
}

void fragment_build(MeshModel *model, MeshKind kind, uint64_t key)
{
    Cutter cutter = {.key = random_bits(key, DRAW_MESH)};
    Vec3 points[MOST_CUTS * MOST_CORNERS] = {0};
    size_t starts[MOST_CUTS + 1] = {0};

    (kind == MESH_ROCK ? cut_rock : cut_shard)(&cutter);
    for (size_t i = 0; i < cutter.count; i++)
        starts[i + 1] = starts[i] + find_face(&cutter, &cutter.cuts[i], &points[starts[i]]);
    model_fit_points(points, starts[cutter.count]);

    model->vertices.count = model->indices.count = 0;
    for (size_t face = 0; face < cutter.count; face++) {
        for (size_t i = starts[face]; i < starts[face + 1]; i++) {
            ModelVertex vertex = {.position = points[i], .normal = cutter.cuts[face].normal};
            const size_t fan[] = {starts[face], i - 1, i};

            model_vertex_project(&vertex, vertex.normal);
            ARRAY_PUSH(&model->vertices, vertex);
            for (size_t k = 0; i >= starts[face] + 2 && k < COUNT_OF(fan); k++)
                ARRAY_PUSH(&model->indices, (uint32_t)fan[k]);
        }
    }
    model_find_tangents(model);
}

/* Drawing a model for each particle. */

/* Where one particle's copy of the model stands. */
typedef struct {
    const Particle *particle;
    Vec3 center, size; /* in the world */
    Basis axes;
    double units_per_pixel;
} MeshPose;

/* Which faces to add. With BACKS, the normals are turned round to the camera. */
typedef enum { ALL_FACES, FRONTS, BACKS } Faces;

typedef struct {
    BatchSink *sink;
    VertexBatch *batch;
    const MeshModel *model;
    MeshPose pose;
    ARRAY(uint16_t) slots; /* for each of the model's vertices, 1 + its index in the batch; 0 if it is not there */
} MeshWriter;

/* In local space a mesh turns with its emitter. Its rotation already holds a turn round its own z, and `align` takes
 * its angle from the world. */
static Basis turned_with_emitter(const Emitter *emitter, Basis axes, double clock)
{
    if (emitter->space != SPACE_LOCAL || emitter->align != ALIGN_NONE || emitter_sprite_turn(emitter) != 0)
        return axes;

    Pose pose = transform_pose(&emitter->transform, &emitter->position, clock);
    return (Basis){pose_direction(&pose, axes.first), pose_direction(&pose, axes.second),
                   pose_direction(&pose, axes.axis)};
}

/* `align` gives the rotation a heading in the xy plane. This tips the mesh out of that plane, to point at its aim. */
static Basis tipped_to_aim(const Emitter *emitter, const ParticleGroup *group, const Particle *particle, Basis axes)
{
    if (emitter->align == ALIGN_NONE || emitter->facing.type != FACING_CAMERA)
        return axes;

    Vec3 way = aim_direction(emitter, group, (size_t)(particle - group->particles.items));
    Vec3 hinge = vec3_unit_or((Vec3){way.y, -way.x, 0}, (Vec3){0, -1, 0});
    return basis_turned(axes, hinge, (Angle){.cosine = sqrt(way.x * way.x + way.y * way.y), .sine = way.z});
}

/* `units` is the length in the world of one unit of the particle's size. */
static MeshPose pose_of(const Emitter *emitter, const ParticleGroup *group, const Particle *particle, double units,
                        double clock)
{
    Basis plane = basis_around(emitter->facing.type == FACING_PLANE ? emitter->facing.axis : (Vec3){0, 0, 1});
    Angle angle = maths_degrees(particle->rotation);
    const Basis turned = {basis_apply(&plane, (Vec3){angle.cosine, angle.sine, 0}),
                          basis_apply(&plane, (Vec3){-angle.sine, angle.cosine, 0}), plane.axis};
    MeshPose pose = {
        .particle = particle,
        .size = vec3_scale((Vec3){particle->width, particle->height, particle->width * emitter->mesh.depth}, units),
        .axes = tumble_apply(emitter, particle,
                             turned_with_emitter(emitter, tipped_to_aim(emitter, group, particle, turned), clock))};
    Vec3 pivot = vec3_multiply(emitter->sprite.pivot, sprite_mirroring(emitter, particle));

    pose.center =
        vec3_subtract(vec3_load(particle->position), basis_apply(&pose.axes, vec3_multiply(pivot, pose.size)));
    return pose;
}

static Vec3 in_world(const MeshPose *pose, Vec3 point)
{
    return vec3_add(pose->center, basis_apply(&pose->axes, vec3_multiply(point, pose->size)));
}

/* Not a unit vector. */
static Vec3 towards_camera(const View *view, Vec3 position)
{
    return view->perspective ? vec3_subtract(view->eye, position) : vec3_scale(view->forward, -1);
}

/* Sets the sources that are the same for all its vertices. */
static MeshPose begin_particle(VertexBatch *batch, const Particle *particle)
{
    const DrawStyle *style = batch->style;
    const Frame *frame = batch->frame;
    AttributeValues *values = &batch->inputs.values;
    double depth = maths_max(view_local(&frame->view, vec3_load(particle->position)).z, frame->view.near);
    double pixels = frame_pixels_per_size(frame, style->emitter, depth);
    double units_per_pixel = 1 / frame_pixels_per_unit(frame, depth);
    MeshPose pose = pose_of(style->emitter, &frame->snapshot->groups[style->index], particle, pixels * units_per_pixel,
                            frame->clock);
    Angle angle = maths_degrees(particle->rotation);

    pose.units_per_pixel = units_per_pixel;
    memcpy(values->position, particle->position, sizeof values->position);
    values->pixel_extent[0] = values->point_size[0] = (float)(particle->width * pixels);
    values->pixel_extent[1] = (float)(particle->height * pixels);
    values->heading[0] = (float)angle.cosine;
    values->heading[1] = (float)angle.sine;
    sources_set_cells(batch, particle, levels_pick(&style->atlas->across, values->pixel_extent[0]),
                      levels_pick(&style->atlas->down, values->pixel_extent[1]));
    if (vertex_batch_reads(batch, STATE_SOURCES))
        sources_set_state(batch, particle);
    return pose;
}

/* Blinn's highlight: the 32nd power of the cosine between the normal and the way halfway from the light to the eye. */
static double glint(const Frame *frame, Vec3 position, Vec3 normal)
{
    Vec3 halfway = vec3_unit(vec3_add(vec3_unit(towards_camera(&frame->view, position)), frame->lighting->to_light));
    double strength = maths_max(vec3_dot(normal, halfway), 0);

    for (int i = 0; i < 5; i++)
        strength *= strength;
    return strength;
}

static Vec3 lit_color(VertexBatch *batch, const MeshPose *pose, Vec3 position, Vec3 normal)
{
    const Emitter *emitter = batch->style->emitter;
    const Lighting *lighting = batch->frame->lighting;
    double facing = vec3_dot(normal, lighting->to_light);
    Shade shade = lighting_shade(lighting, position, pose->size.x / 2, maths_max(facing, 0));
    Vec3 color = frame_particle_color(batch->frame, pose->particle);

    /* Under an even ambient light the facets in shadow would all be one colour, so some light bounces back at them. */
    if (facing < 0 && mesh_is_fragment(&emitter->mesh))
        shade.light = vec3_along(shade.light, lighting->ambient, -2 * emitter->lit.relief * facing);
    if (emitter->mesh.shine > 0 && facing > 0) {
        double shine = emitter->mesh.shine * glint(batch->frame, position, normal) *
                       shadows_light_at(&lighting->shadows, position, pose->size.x / 2);

        color = vec3_along(vec3_multiply(color, shade.light), lighting->direct, shine);
        shade.light = (Vec3){1, 1, 1};
    }
    return sources_shade(batch, pose->particle, color, shade, (Vec3){0, 0, 0});
}

static void set_color(VertexBatch *batch, const MeshPose *pose, Vec3 position, Vec3 normal)
{
    const Emitter *emitter = batch->style->emitter;
    double opacity = pose->particle->color[3];

    if (emitter->mesh.rim > 0) {
        double edge_on = 1 - fabs(vec3_dot(normal, vec3_unit(towards_camera(&batch->frame->view, position))));

        opacity *= maths_mix(1, edge_on * edge_on, emitter->mesh.rim);
    }
    sources_set_color(batch,
                      emitter->lit.enabled ? lit_color(batch, pose, position, normal)
                                           : frame_particle_color(batch->frame, pose->particle),
                      opacity, 1);
}

static void add_vertex(const MeshWriter *writer, const ModelVertex *vertex, Faces faces)
{
    VertexBatch *batch = writer->batch;
    AttributeValues *values = &batch->inputs.values;
    const MeshPose *pose = &writer->pose;
    Vec3 size = pose->size;
    Vec3 position = in_world(pose, vertex->position);

    /* A stretch turns a normal the other way from the surface. */
    Vec3 unstretch = vec3_scale((Vec3){size.y * size.z, size.x * size.z, size.x * size.y}, faces == BACKS ? -1 : 1);
    Vec3 normal = vec3_unit(basis_apply(&pose->axes, vec3_multiply(vertex->normal, unstretch)));

    sources_set_corner(batch, vertex->corner[0], vertex->corner[1]);
    values->surface[2] = (float)vertex->position.x;
    values->surface[3] = (float)vertex->position.y;
    set_color(batch, pose, position, normal);
    vec3_store(values->corner_position, position);
    if (vertex_batch_reads(batch, VIEW_SOURCES | SOURCE_BIT(across) | SOURCE_BIT(upward))) {
        Vec3 tangent = vec3_unit(basis_apply(&pose->axes, vec3_multiply(vertex->tangent, size)));

        vec3_store(values->across, vec3_scale(tangent, pose->units_per_pixel));
        vec3_store(values->upward, vec3_scale(vec3_cross(normal, tangent), pose->units_per_pixel));
        sources_set_view_of_corner(batch);
    }
    vertex_batch_add_vertex(batch);
}

static Faces side_seen(const MeshWriter *writer, const uint32_t *triangle)
{
    const ModelVertex *vertices = writer->model->vertices.items;
    Vec3 a = in_world(&writer->pose, vertices[triangle[0]].position);
    Vec3 normal = vec3_cross(vec3_subtract(in_world(&writer->pose, vertices[triangle[1]].position), a),
                             vec3_subtract(in_world(&writer->pose, vertices[triangle[2]].position), a));

    return vec3_dot(normal, towards_camera(&writer->batch->frame->view, a)) < 0 ? BACKS : FRONTS;
}

static void forget_slots(MeshWriter *writer)
{
    size_t count = writer->model->vertices.count;

    ARRAY_RESERVE(&writer->slots, count);
    memset(writer->slots.items, 0, count * sizeof *writer->slots.items);
}

/* A vertex goes into the batch when a triangle first needs it, so a model may be cut between any two triangles. */
static void add_faces(MeshWriter *writer, Faces faces)
{
    VertexBatch *batch = writer->batch;
    const MeshModel *model = writer->model;

    forget_slots(writer);
    for (size_t i = 0; i < model->indices.count; i += 3) {
        const uint32_t *triangle = &model->indices.items[i];

        if (faces != ALL_FACES && side_seen(writer, triangle) != faces)
            continue;
        if (batch->vertex_count + 3 > MOST_VERTICES || batch->index_count + 3 > COUNT_OF(batch->indices)) {
            writer->sink->flush(writer->sink);
            forget_slots(writer);
        }
        for (size_t k = 0; k < 3; k++) {
            uint16_t *slot = &writer->slots.items[triangle[k]];

            if (*slot == 0) {
                add_vertex(writer, &model->vertices.items[triangle[k]], faces);
                *slot = (uint16_t)batch->vertex_count;
            }
            batch->indices[batch->index_count++] = (uint16_t)(*slot - 1);
        }
    }
}

bool meshes_draw(BatchSink *sink, const DrawStyle *style, const Frame *frame, ParticleRun run, Error *error)
{
    const Particle *particles = frame->snapshot->groups[style->index].particles.items;
    const MeshLook *mesh = &style->emitter->mesh;
    VertexBatch *batch = sink->begin_triangles(sink, style, error);

    if (batch == NULL)
        return false;

    MeshModel fragment = {0};
    MeshWriter writer = {sink, batch, .model = mesh_is_fragment(mesh) ? &fragment : &mesh->model};
    for (size_t i = 0; i < run.count; i++) {
        const Particle *particle = &particles[run_index(run, i)];

        if (particle->width <= 0 || particle->height <= 0 || style_skips(style, particle))
            continue;
        if (mesh_is_fragment(mesh))
            fragment_build(&fragment, mesh->shape.kind, particle->key);
        writer.pose = begin_particle(batch, particle);

        /* The far side goes first, to show through the near one. The scene's own shader may move the faces. */
        if (mesh->back_faces && !style->user_shader) {
            add_faces(&writer, BACKS);
            add_faces(&writer, FRONTS);
        } else {
            add_faces(&writer, ALL_FACES);
        }
    }
    sink->flush(sink);
    model_free(&fragment);
    free(writer.slots.items);
    return true;
}

void meshes_bound(BoundsSink sink, const Emitter *emitter, const ParticleGroup *group, size_t index, double units)
{
    const Particle *particle = &group->particles.items[index];
    const MeshShape *shape = &emitter->mesh.shape;
    MeshPose pose = pose_of(emitter, group, particle, units, sink.clock);
    Vec3 extent = shape->file != NULL ? shape->file->extent : (Vec3){1, 1, shape->kind != MESH_PLANE};

    if (mesh_is_fragment(&emitter->mesh)) {
        MeshModel model = {0};

        fragment_build(&model, shape->kind, particle->key);
        FOR_EACH (const ModelVertex, vertex, &model.vertices)
            sink.include(sink.context, in_world(&pose, vertex->position), 0, 0);
        model_free(&model);
        return;
    }
    for (int corner = 0; corner < 8; corner++) {
        Vec3 local = {(corner & 1) - 0.5, (corner >> 1 & 1) - 0.5, (corner >> 2) - 0.5};

        sink.include(sink.context, in_world(&pose, vec3_multiply(local, extent)), 0, 0);
    }
}
