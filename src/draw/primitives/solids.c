#include "draw/primitives/solids.h"

#include "draw/light/lighting.h"
#include "scene/model/motion.h"

enum { MOST_CELLS_A_SIDE = 255 }; /* for 16-bit indices */

typedef struct {
    Vec3 position, normal;
    double opacity;
} SurfacePoint;

/* u and v run from 0 to 1, and u x v points outwards. */
typedef SurfacePoint (*Patch)(const Collider *collider, int face, double u, double v);

/* A disc whose rings are closer together near the middle, where the particles usually are. */
static SurfacePoint plane_patch(const Collider *collider, int face, double u, double v)
{
    Basis basis = basis_around(collider->normal);
    Angle angle = maths_angle(v);
    double share = u * u;
    double left = maths_min(2 * (1 - share), 1);

    (void)face;
    return (SurfacePoint){vec3_along(collider->center, basis_apply(&basis, (Vec3){angle.cosine, angle.sine, 0}),
                                     share * collider->extent),
                          basis.axis, left * left * (3 - 2 * left)};
}

static SurfacePoint sphere_patch(const Collider *collider, int face, double u, double v)
{
    Angle around = maths_angle(u);
    Angle up = maths_angle((v - 0.5) / 2);
    Vec3 normal = {up.cosine * around.sine, up.sine, up.cosine * around.cosine};

    (void)face;
    return (SurfacePoint){vec3_along(collider->center, normal, collider->radius), normal, 1};
}

/* A box without end in z is drawn as deep as its longer side. */
static SurfacePoint box_patch(const Collider *collider, int face, double u, double v)
{
    Vec3 size = collider->size;
    Basis basis = basis_around(vec3_scale(vec3_unit_axis(face / 2), face % 2 == 0 ? 1 : -1));

    size.z = size.z > 0 ? size.z : maths_max(size.x, size.y);
    return (SurfacePoint){
        vec3_add(collider->center, vec3_multiply(size, basis_apply(&basis, (Vec3){u - 0.5, v - 0.5, 0.5}))), basis.axis,
        1};
}

/* The normal is the mean of the four cells round the point, so that the grid does not show. */
static SurfacePoint ground_patch(const Collider *collider, int face, double u, double v)
{
    Vec3 size = collider->size;
    SurfacePoint point = {vec3_add(collider->center, (Vec3){size.x * (u - 0.5), 0, size.z * (0.5 - v)}), {0, 0, 0}, 1};
    Vec3 normal;

    (void)face;
    for (int corner = 0; corner < 4; corner++) {
        double x = point.position.x + ((corner & 1) - 0.5) * size.x / collider->terrain.columns;
        double z = point.position.z + ((corner >> 1) - 0.5) * size.z / collider->terrain.rows;

        terrain_height(collider, x, z, &normal);
        point.normal = vec3_along(point.normal, normal, 0.25);
    }
    point.position.y = terrain_height(collider, point.position.x, point.position.z, &normal);
    return point;
}

static void add_patch(Mesh *mesh, Patch patch, int face, int columns, int rows)
{
    for (int row = 0; row <= rows; row++) {
        for (int column = 0; column <= columns; column++) {
            SurfacePoint point = patch(mesh->collider, face, (double)column / columns, (double)row / rows);
            MeshVertex vertex = {.glow[3] = (float)point.opacity};
            const int back[] = {columns + 2, columns + 1, 1, 1, columns + 1, 0};

            for (size_t i = 0; row > 0 && column > 0 && i < COUNT_OF(back); i++)
                ARRAY_PUSH(&mesh->indices, (uint16_t)(mesh->vertices.count - (size_t)back[i]));
            vec3_store(vertex.position, point.position);
            vec3_store(vertex.normal, vec3_scale(vec3_unit(point.normal), mesh->collider->inside ? -1 : 1));
            ARRAY_PUSH(&mesh->vertices, vertex);
        }
    }
}

static int ground_cells(int points)
{
    return (int)maths_clamp((points - 1) * ceil(64.0 / points), 1, MOST_CELLS_A_SIDE);
}

static Mesh mesh_build(const Collider *collider)
{
    Mesh mesh = {.collider = collider};

    if (collider->type == COLLIDER_PLANE)
        add_patch(&mesh, plane_patch, 0, 96, 96);
    else if (collider->type == COLLIDER_SPHERE)
        add_patch(&mesh, sphere_patch, 0, 96, 48);
    else if (collider->type == COLLIDER_HEIGHT_FIELD)
        add_patch(&mesh, ground_patch, 0, ground_cells(collider->terrain.columns),
                  ground_cells(collider->terrain.rows));
    for (int face = 0; collider->type == COLLIDER_BOX && face < 6; face++)
        add_patch(&mesh, box_patch, face, 16, 16);
    return mesh;
}

enum { RANK_HOLDOUT, RANK_OPAQUE, RANK_PLANE, RANK_COUNT };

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
    FOR_EACH (Mesh, mesh, solids) {
        free(mesh->vertices.items);
        free(mesh->indices.items);
    }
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
