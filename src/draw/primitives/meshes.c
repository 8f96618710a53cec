#include "draw/primitives/meshes.h"

#include "draw/attributes.h"
#include "draw/mirror.h"
#include "draw/primitives/fragments.h"
#include "draw/tumble.h"
#include "scene/rules/rules_transform.h"
#include "sim/aim.h"

#include <string.h>

/* Where one particle's copy of the model stands. */
typedef struct {
    const Particle *particle;
    Vec3 center, size; /* in the world */
    Basis axes;
    double units_per_pixel;
} Pose;

/* Which faces to add. With BACKS, the normals are turned round to the camera. */
typedef enum { ALL_FACES, FRONTS, BACKS } Faces;

typedef struct {
    BatchSink *sink;
    VertexBatch *batch;
    const MeshModel *model;
    Pose pose;
    ARRAY(uint16_t) slots; /* for each of the model's vertices, 1 + its index in the batch; 0 if it is not there */
} Sculptor;

/* In local space a mesh turns with its emitter. Its rotation already holds a turn round its own z, and `align` takes
 * its angle from the world. */
static Basis carried(const Emitter *emitter, Basis axes, double clock)
{
    if (emitter->space != SPACE_LOCAL || emitter->align != ALIGN_NONE || emitter_sprite_turn(emitter) != 0)
        return axes;

    Stance stance = transform_stance(&emitter->transform, &emitter->position, clock);
    return (Basis){stance_direction(&stance, axes.first), stance_direction(&stance, axes.second),
                   stance_direction(&stance, axes.axis)};
}

/* `align` gives the rotation a heading in the xy plane. This tips the mesh out of that plane, to point the whole way.
 */
static Basis tipped(const Emitter *emitter, const Crowd *crowd, const Particle *particle, Basis axes)
{
    if (emitter->align == ALIGN_NONE || emitter->facing.type != FACING_CAMERA)
        return axes;

    Vec3 way = aim_direction(emitter, crowd, (size_t)(particle - crowd->particles.items));
    Vec3 hinge = vec3_unit_or((Vec3){way.y, -way.x, 0}, (Vec3){0, -1, 0});
    return basis_turned(axes, hinge, (Angle){.cosine = sqrt(way.x * way.x + way.y * way.y), .sine = way.z});
}

/* `units` is the length in the world of one unit of the particle's size. */
static Pose pose_of(const Emitter *emitter, const Crowd *crowd, const Particle *particle, double units, double clock)
{
    Basis plane = basis_around(emitter->facing.type == FACING_PLANE ? emitter->facing.axis : (Vec3){0, 0, 1});
    Angle angle = maths_degrees(particle->rotation);
    const Basis turned = {basis_apply(&plane, (Vec3){angle.cosine, angle.sine, 0}),
                          basis_apply(&plane, (Vec3){-angle.sine, angle.cosine, 0}), plane.axis};
    Pose pose = {
        .particle = particle,
        .size = vec3_scale((Vec3){particle->width, particle->height, particle->width * emitter->mesh.depth}, units),
        .axes = tumble_apply(emitter, particle, carried(emitter, tipped(emitter, crowd, particle, turned), clock))};
    Vec3 pivot = vec3_multiply(emitter->sprite.pivot, sprite_mirroring(emitter, particle));

    pose.center =
        vec3_subtract(vec3_load(particle->position), basis_apply(&pose.axes, vec3_multiply(pivot, pose.size)));
    return pose;
}

static Vec3 in_world(const Pose *pose, Vec3 point)
{
    return vec3_add(pose->center, basis_apply(&pose->axes, vec3_multiply(point, pose->size)));
}

/* Not a unit vector. */
static Vec3 towards_camera(const View *view, Vec3 position)
{
    return view->perspective ? vec3_subtract(view->eye, position) : vec3_scale(view->forward, -1);
}

/* Sets the sources that are the same for all its vertices. */
static Pose begin_particle(VertexBatch *batch, const Particle *particle)
{
    const DrawStyle *style = batch->style;
    const Frame *frame = batch->frame;
    AttributeValues *values = &batch->inputs.values;
    double depth = maths_max(view_local(&frame->view, vec3_load(particle->position)).z, frame->view.near);
    double pixels = frame_pixels_per_size(frame, style->emitter, depth);
    double units_per_pixel = 1 / frame_pixels_per_unit(frame, depth);
    Pose pose = pose_of(style->emitter, &frame->snapshot->crowds[style->index], particle, pixels * units_per_pixel,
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

static Vec3 lit_color(VertexBatch *batch, const Pose *pose, Vec3 position, Vec3 normal)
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

static void set_color(VertexBatch *batch, const Pose *pose, Vec3 position, Vec3 normal)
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

static void add_vertex(const Sculptor *sculptor, const ModelVertex *vertex, Faces faces)
{
    VertexBatch *batch = sculptor->batch;
    AttributeValues *values = &batch->inputs.values;
    const Pose *pose = &sculptor->pose;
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

static Faces side_seen(const Sculptor *sculptor, const uint32_t *triangle)
{
    const ModelVertex *vertices = sculptor->model->vertices.items;
    Vec3 a = in_world(&sculptor->pose, vertices[triangle[0]].position);
    Vec3 normal = vec3_cross(vec3_subtract(in_world(&sculptor->pose, vertices[triangle[1]].position), a),
                             vec3_subtract(in_world(&sculptor->pose, vertices[triangle[2]].position), a));

    return vec3_dot(normal, towards_camera(&sculptor->batch->frame->view, a)) < 0 ? BACKS : FRONTS;
}

static void forget_slots(Sculptor *sculptor)
{
    size_t count = sculptor->model->vertices.count;

    ARRAY_RESERVE(&sculptor->slots, count);
    memset(sculptor->slots.items, 0, count * sizeof *sculptor->slots.items);
}

/* A vertex goes into the batch when a triangle first needs it, so a model may be cut between any two triangles. */
static void add_faces(Sculptor *sculptor, Faces faces)
{
    VertexBatch *batch = sculptor->batch;
    const MeshModel *model = sculptor->model;

    forget_slots(sculptor);
    for (size_t i = 0; i < model->indices.count; i += 3) {
        const uint32_t *triangle = &model->indices.items[i];

        if (faces != ALL_FACES && side_seen(sculptor, triangle) != faces)
            continue;
        if (batch->vertex_count + 3 > MOST_VERTICES || batch->index_count + 3 > COUNT_OF(batch->indices)) {
            sculptor->sink->flush(sculptor->sink);
            forget_slots(sculptor);
        }
        for (size_t k = 0; k < 3; k++) {
            uint16_t *slot = &sculptor->slots.items[triangle[k]];

            if (*slot == 0) {
                add_vertex(sculptor, &model->vertices.items[triangle[k]], faces);
                *slot = (uint16_t)batch->vertex_count;
            }
            batch->indices[batch->index_count++] = (uint16_t)(*slot - 1);
        }
    }
}

bool meshes_draw(BatchSink *sink, const DrawStyle *style, const Frame *frame, Run run, Error *error)
{
    const Particle *particles = frame->snapshot->crowds[style->index].particles.items;
    const MeshLook *mesh = &style->emitter->mesh;
    VertexBatch *batch = sink->begin_triangles(sink, style, error);

    if (batch == NULL)
        return false;

    MeshModel fragment = {0};
    Sculptor sculptor = {sink, batch, .model = mesh_is_fragment(mesh) ? &fragment : &mesh->model};
    for (size_t i = 0; i < run.count; i++) {
        const Particle *particle = &particles[run_index(run, i)];

        if (particle->width <= 0 || particle->height <= 0 || style_skips(style, particle))
            continue;
        if (mesh_is_fragment(mesh))
            fragment_build(&fragment, mesh->shape.kind, particle->key);
        sculptor.pose = begin_particle(batch, particle);

        /* The far side goes first, to show through the near one. The scene's own shader may move the faces. */
        if (mesh->back_faces && !style->user_shader) {
            add_faces(&sculptor, BACKS);
            add_faces(&sculptor, FRONTS);
        } else {
            add_faces(&sculptor, ALL_FACES);
        }
    }
    sink->flush(sink);
    model_free(&fragment);
    free(sculptor.slots.items);
    return true;
}

void meshes_bound(BoundsSink sink, const Emitter *emitter, const Crowd *crowd, size_t index, double units)
{
    const Particle *particle = &crowd->particles.items[index];
    const MeshShape *shape = &emitter->mesh.shape;
    Pose pose = pose_of(emitter, crowd, particle, units, sink.clock);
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
