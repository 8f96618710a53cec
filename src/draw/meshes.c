#include "draw/meshes.h"

#include "draw/models.h"
#include "draw/sources.h"

/* Where one particle's copy of the model stands. */
typedef struct {
    const Particle *particle;
    Vec3 center, size; /* in the world */
    Basis axes;
    double units_per_pixel;
} Pose;

static Basis axes_of(const Emitter *emitter, const Particle *particle)
{
    Basis plane = basis_around(emitter->facing.type == FACING_PLANE ? emitter->facing.axis : (Vec3){0, 0, 1});
    Angle angle = maths_degrees(particle->rotation);

    return (Basis){basis_apply(&plane, (Vec3){angle.cosine, angle.sine, 0}),
                   basis_apply(&plane, (Vec3){-angle.sine, angle.cosine, 0}), plane.axis};
}

/* Sets the sources that are the same for all its vertices. */
static Pose begin_particle(VertexBatch *batch, const Particle *particle)
{
    const DrawStyle *style = batch->style;
    const Frame *frame = batch->frame;
    AttributeValues *values = &batch->inputs.values;
    Pose pose = {particle, vec3_load(particle->position), .axes = axes_of(style->emitter, particle)};
    double depth = maths_max(view_local(&frame->view, pose.center).z, frame->view.near);
    double pixels = frame_pixels_per_size(frame, style->emitter, depth);
    Angle angle = maths_degrees(particle->rotation);

    pose.units_per_pixel = 1 / frame_pixels_per_unit(frame, depth);
    pose.size = vec3_scale((Vec3){particle->width, particle->height, particle->width}, pixels * pose.units_per_pixel);
    vec3_store(values->position, pose.center);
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

static void set_color(VertexBatch *batch, const Pose *pose, Vec3 position, Vec3 normal)
{
    const Frame *frame = batch->frame;
    Vec3 color = frame_particle_color(frame, pose->particle);

    if (batch->style->emitter->lit.enabled) {
        double facing = maths_max(vec3_dot(normal, frame->lighting->to_light), 0);

        color = sources_shade(batch, pose->particle, color,
                              lighting_shade(frame->lighting, position, pose->size.x / 2, facing), (Vec3){0, 0, 0});
    }
    sources_set_color(batch, color, pose->particle->color[3], 1);
}

static void add_vertex(VertexBatch *batch, const Pose *pose, const ModelVertex *vertex)
{
    AttributeValues *values = &batch->inputs.values;
    Vec3 size = pose->size;
    Vec3 position = vec3_add(pose->center, basis_apply(&pose->axes, vec3_multiply(vertex->position, size)));

    /* A stretch turns a normal the other way from the surface. */
    Vec3 normal = vec3_unit(basis_apply(&pose->axes, vec3_multiply(vertex->normal, (Vec3){size.y, size.x, size.y})));

    sources_set_corner(batch, vertex->corner[0], vertex->corner[1]);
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

bool meshes_draw(BatchSink *sink, const DrawStyle *style, const Frame *frame, Run run, Error *error)
{
    const Particle *particles = frame->snapshot->crowds[style->index].particles.items;
    VertexBatch *batch = sink->begin_triangles(sink, style, error);

    if (batch == NULL)
        return false;

    Model model = model_build(&style->emitter->mesh);
    for (size_t i = 0; i < run.count; i++) {
        const Particle *particle = &particles[run_index(run, i)];

        if (particle->width <= 0 || particle->height <= 0 || style_skips(style, particle))
            continue;
        if (batch->vertex_count + model.vertices.count > MOST_VERTICES ||
            batch->index_count + model.indices.count > COUNT_OF(batch->indices))
            sink->flush(sink);

        Pose pose = begin_particle(batch, particle);
        FOR_EACH (const uint16_t, index, &model.indices)
            batch->indices[batch->index_count++] = (uint16_t)(batch->vertex_count + *index);
        FOR_EACH (const ModelVertex, vertex, &model.vertices)
            add_vertex(batch, &pose, vertex);
    }
    sink->flush(sink);
    model_free(&model);
    return true;
}

void meshes_bound(BoundsSink sink, const Emitter *emitter, const Crowd *crowd, size_t index, double units)
{
    const Particle *particle = &crowd->particles.items[index];
    Basis axes = axes_of(emitter, particle);
    Vec3 size = vec3_scale((Vec3){particle->width, particle->height, particle->width}, units);

    size.z = emitter->mesh.shape == MESH_PLANE ? 0 : size.z;
    for (int corner = 0; corner < 8; corner++) {
        Vec3 local = {(corner & 1) - 0.5, (corner >> 1 & 1) - 0.5, (corner >> 2) - 0.5};

        sink.include(sink.context,
                     vec3_add(vec3_load(particle->position), basis_apply(&axes, vec3_multiply(local, size))), 0, 0);
    }
}
