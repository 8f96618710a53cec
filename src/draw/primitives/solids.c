#include "draw/primitives/solids.h"

#include "draw/light/lighting.h"

enum { RANK_HOLDOUT, RANK_OPAQUE, RANK_PLANE, RANK_COUNT };

bool scene_has_solids(const Scene *scene)
{
    FOR_EACH (const Emitter, emitter, &scene->emitters)
        FOR_EACH (const Collider, collider, &emitter->colliders)
            if (collider->draw != DRAW_NONE)
                return true;
    return false;
}

bool emitter_fades_at_solids(const Scene *scene, const Emitter *emitter)
{
    return emitter->visible && (emitter->soft > 0 || emitter_is_scaled_up(emitter)) && scene_has_solids(scene);
}

/* Hold-outs go first, to hide solids too; planes last, since their rims are see-through. */
static int draw_rank(const Collider *collider)
{
    return collider->draw == DRAW_HOLDOUT ? RANK_HOLDOUT : collider->type != COLLIDER_PLANE ? RANK_OPAQUE : RANK_PLANE;
}

static bool look_alike(const Collider *a, const Collider *b)
{
    for (int channel = 0; channel < 4; channel++)
        if (a->color.channels[channel] != b->color.channels[channel])
            return false;
    return a->type == b->type && a->draw == b->draw && a->inside == b->inside && a->radius == b->radius &&
           a->extent == b->extent && vec3_distance(a->center, b->center) == 0 &&
           vec3_distance(a->normal, b->normal) == 0 && vec3_distance(a->size, b->size) == 0 &&
           a->image.image == b->image.image && a->noise.scale == b->noise.scale &&
           a->noise.octaves == b->noise.octaves && a->noise.seed == b->noise.seed;
}

static void add_once(Solids *solids, const Collider *collider)
{
    FOR_EACH (const Mesh, mesh, solids)
        if (look_alike(mesh->collider, collider))
            return;
    ARRAY_PUSH(solids, mesh_build(collider));
}

Solids solids_make(const Scene *scene)
{
    Solids solids = {0};

    for (int rank = 0; rank < RANK_COUNT; rank++)
        FOR_EACH (const Emitter, emitter, &scene->emitters)
            FOR_EACH (const Collider, collider, &emitter->colliders)
                if (collider->draw != DRAW_NONE && draw_rank(collider) == rank)
                    add_once(&solids, collider);
    return solids;
}

void solids_free(Solids *solids)
{
    FOR_EACH (Mesh, mesh, solids)
        mesh_free(mesh);
    free(solids->items);
    *solids = (Solids){0};
}

void solids_light(Solids *solids, const Frame *frame)
{
    FOR_EACH (Mesh, mesh, solids) {
        for (size_t i = 0; mesh->collider->draw == DRAW_SOLID && i < mesh->vertices.count; i++) {
            MeshVertex *vertex = &mesh->vertices.items[i];
            Vec3 normal = vec3_load(vertex->normal);

            vec3_store(vertex->glow, lighting_glow(frame->lighting, vec3_load(vertex->position), &normal));
        }
    }
}
