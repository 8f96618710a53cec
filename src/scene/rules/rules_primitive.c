#include "scene/rules/rules_primitive.h"

#include "scene/fields/assets.h"
#include "scene/model/model_shapes.h"
#include "scene/rules/rules.h"

static void warn_of_idle_keys(const FieldReader *reader, const Node *map, const char *const *keys, const char *reason)
{
    for (; *keys != NULL; keys++)
        if (node_get(map, *keys) != NULL)
            string_list_warn(reader->assets->warnings, node_place_of(map, *keys), "'%s' has no effect %s", *keys,
                             reason);
}

static bool finish_beam(const FieldReader *reader, Emitter *emitter)
{
    Beam *beam = &emitter->beam;
    bool has_length = GIVEN(beam, "length");

    if (emitter->stateless)
        return FAIL_AT(reader->error, node_place_of(emitter->source, "primitive"),
                       "a stateless emitter's shader places only the particle, not a whole beam; remove `stateless`");
    if (emitter->death.leaves_view)
        return FAIL_AT(reader->error, node_place_of(emitter->death.source, "leaves_view"),
                       "'leaves_view' follows only the particle, not a whole beam; remove it, or use 'outside'");
    if (has_length && GIVEN(beam, "to"))
        return FAIL_AT(reader->error, node_place_of(beam->source, "length"),
                       "a beam has a 'to' or a 'length', not both; remove one");

    if (!GIVEN(beam, "mapping"))
        beam->mapping = emitter_has_long_picture(emitter) ? TRAIL_STRETCHED : TRAIL_CAPPED;
    if (has_length && emitter->align == ALIGN_NONE)
        emitter->align = ALIGN_LAUNCH;

    warn_of_idle_keys(reader, emitter->source, KEYS("height"), "on a beam, whose width is 'size'; remove it");
    if (!has_length && !shader_is_given(&emitter->shader))
        warn_of_idle_keys(reader, emitter->source, KEYS("rotation", "spin", "align"),
                          "on a beam that ends at 'to'; give the beam a 'length', or remove it");
    if (beam->jitter == 0)
        warn_of_idle_keys(reader, beam->source, beam->forks == 0 ? KEYS("detail", "redraw") : KEYS("detail"),
                          "on a straight beam; add 'jitter', or remove it");
    if (beam->forks == 0)
        warn_of_idle_keys(reader, beam->source, KEYS("fork_angle", "fork_length", "fork_width"),
                          "without 'forks'; add some, or remove it");
    return true;
}

/* Unlit, a solid is only an outline. Light is left off what glows, and off what the scene's own shader colours. */
static bool is_lit_by_default(const Emitter *emitter)
{
    return !shader_is_given(&emitter->shader) &&
           (emitter->mesh.shine > 0 || (emitter_writes_depth(emitter) && emitter->mesh.rim == 0 &&
                                        (emitter->mesh.shape.kind != MESH_PLANE || emitter_tumbles(emitter))));
}

static void finish_mesh(const FieldReader *reader, Emitter *emitter)
{
    MeshLook *mesh = &emitter->mesh;

    if (mesh->shape.file != NULL) {
        mesh->model = mesh->shape.file->model;
    } else if (!mesh_is_fragment(mesh)) {
        mesh->model = model_build(mesh);
        arena_adopt(reader->arena, mesh->model.vertices.items);
        arena_adopt(reader->arena, mesh->model.indices.items);
    }

    if (!GIVEN(emitter, "lit") && is_lit_by_default(emitter)) {
        emitter->lit.enabled = true;
        emitter->lit.shadow = 0;
    } else if (!emitter->lit.enabled && is_lit_by_default(emitter)) {
        emitter->lit.source = node_get(emitter->source, "lit"); /* `false` is no default here, so it must be written */
    }

    if (mesh_is_fragment(mesh) || mesh->shape.kind == MESH_FILE)
        warn_of_idle_keys(reader, mesh->source, KEYS("segments"), "on a rock, a shard or a file's model; remove it");
    if (mesh->shape.kind == MESH_PLANE)
        warn_of_idle_keys(reader, mesh->source, KEYS("depth"), "on a plane; remove it");
    if (!emitter->lit.enabled && emitter->visible && mesh->shine > 0)
        warn_of_idle_keys(reader, mesh->source, KEYS("shine"), "without light; set `lit: true`, or remove it");
}

bool emitter_finish_primitive(const FieldReader *reader, Emitter *emitter)
{
    if (emitter_is_mesh(emitter))
        finish_mesh(reader, emitter);
    return emitter->primitive != PRIMITIVE_BEAM || finish_beam(reader, emitter);
}
