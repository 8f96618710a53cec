#include "draw/primitives/collider_mesh.h"

#include "scene/model/terrain.h"

enum { MOST_CELLS_A_SIDE = 255 }; /* for 16-bit indices */

typedef struct {
    Vec3 position, normal;
    double opacity;
} Spot;

/* u and v run from 0 to 1, and u x v points outwards. */
typedef Spot (*Patch)(const Collider *collider, int face, double u, double v);

/* A disc whose rings crowd towards the middle, where things happen. */
static Spot plane_patch(const Collider *collider, int face, double u, double v)
{
    Basis basis = basis_around(collider->normal);
    Angle angle = maths_angle(v);
    double share = u * u;
    double left = maths_min(2 * (1 - share), 1);

    (void)face;
    return (Spot){vec3_along(collider->center, basis_apply(&basis, (Vec3){angle.cosine, angle.sine, 0}),
                             share * collider->extent),
                  basis.axis, left * left * (3 - 2 * left)};
}

static Spot sphere_patch(const Collider *collider, int face, double u, double v)
{
    Angle around = maths_angle(u);
    Angle up = maths_angle((v - 0.5) / 2);
    Vec3 normal = {up.cosine * around.sine, up.sine, up.cosine * around.cosine};

    (void)face;
    return (Spot){vec3_along(collider->center, normal, collider->radius), normal, 1};
}

/* A box without end in z is drawn as deep as its longer side. */
static Spot box_patch(const Collider *collider, int face, double u, double v)
{
    Vec3 size = collider->size;
    Basis basis = basis_around(vec3_scale(vec3_unit_axis(face / 2), face % 2 == 0 ? 1 : -1));

    size.z = size.z > 0 ? size.z : maths_max(size.x, size.y);
    return (Spot){vec3_add(collider->center, vec3_multiply(size, basis_apply(&basis, (Vec3){u - 0.5, v - 0.5, 0.5}))),
                  basis.axis, 1};
}

/* The normal is the mean of the four cells round the point, so that the grid does not show. */
static Spot ground_patch(const Collider *collider, int face, double u, double v)
{
    Vec3 size = collider->size;
    Spot spot = {vec3_add(collider->center, (Vec3){size.x * (u - 0.5), 0, size.z * (0.5 - v)}), {0, 0, 0}, 1};
    Vec3 normal;

    (void)face;
    for (int corner = 0; corner < 4; corner++) {
        double x = spot.position.x + ((corner & 1) - 0.5) * size.x / collider->terrain.columns;
        double z = spot.position.z + ((corner >> 1) - 0.5) * size.z / collider->terrain.rows;

        terrain_height(collider, x, z, &normal);
        spot.normal = vec3_along(spot.normal, normal, 0.25);
    }
    spot.position.y = terrain_height(collider, spot.position.x, spot.position.z, &normal);
    return spot;
}

static void add_patch(Mesh *mesh, Patch patch, int face, int columns, int rows)
{
    for (int row = 0; row <= rows; row++) {
        for (int column = 0; column <= columns; column++) {
            Spot spot = patch(mesh->collider, face, (double)column / columns, (double)row / rows);
            MeshVertex vertex = {.glow[3] = (float)spot.opacity};
            const int back[] = {columns + 2, columns + 1, 1, 1, columns + 1, 0};

            for (size_t i = 0; row > 0 && column > 0 && i < COUNT_OF(back); i++)
                ARRAY_PUSH(&mesh->indices, (uint16_t)(mesh->vertices.count - (size_t)back[i]));
            vec3_store(vertex.position, spot.position);
            vec3_store(vertex.normal, vec3_scale(vec3_unit(spot.normal), mesh->collider->inside ? -1 : 1));
            ARRAY_PUSH(&mesh->vertices, vertex);
        }
    }
}

static int ground_cells(int points)
{
    return (int)maths_clamp((points - 1) * ceil(64.0 / points), 1, MOST_CELLS_A_SIDE);
}

Mesh mesh_build(const Collider *collider)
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

void mesh_free(Mesh *mesh)
{
    free(mesh->vertices.items);
    free(mesh->indices.items);
}
