#include "scene/model/mesh.h"

#include "base/hash.h"

Vec3 model_fit_points(Vec3 *points, size_t count)
{
    Vec3 low = points[0];
    Vec3 high = points[0];

    for (const Vec3 *point = points; point < points + count; point++) {
        low = (Vec3){maths_min(low.x, point->x), maths_min(low.y, point->y), maths_min(low.z, point->z)};
        high = (Vec3){maths_max(high.x, point->x), maths_max(high.y, point->y), maths_max(high.z, point->z)};
    }

    Vec3 extent = vec3_subtract(high, low);
    Vec3 middle = vec3_mix(low, high, 0.5);
    double longest = maths_max(maths_max(extent.x, extent.y), extent.z);
    double scale = longest >= DBL_MIN ? 1 / longest : 0;
    for (size_t i = 0; i < count; i++)
        points[i] = vec3_scale(vec3_subtract(points[i], middle), scale);
    return vec3_scale(extent, scale);
}

void model_vertex_project(ModelVertex *vertex, Vec3 face_normal)
{
    Vec3 size = {fabs(face_normal.x), fabs(face_normal.y), fabs(face_normal.z)};
    Vec3 right = {1, 0, 0};
    Vec3 up = {0, 1, 0};

    if (size.z >= size.x && size.z >= size.y)
        right.x = copysign(1, face_normal.z);
    else if (size.x >= size.y)
        right = (Vec3){0, 0, -copysign(1, face_normal.x)};
    else
        up = (Vec3){0, 0, -copysign(1, face_normal.y)};
    vertex->corner[0] = (float)vec3_dot(vertex->position, right);
    vertex->corner[1] = (float)vec3_dot(vertex->position, up);
}

void model_find_tangents(MeshModel *model)
{
    for (size_t i = 0; i < model->indices.count; i += 3) {
        ModelVertex *a = &model->vertices.items[model->indices.items[i]];
        ModelVertex *b = &model->vertices.items[model->indices.items[i + 1]];
        ModelVertex *c = &model->vertices.items[model->indices.items[i + 2]];
        Vec3 to_b = {b->corner[0] - a->corner[0], b->corner[1] - a->corner[1], 0};
        Vec3 to_c = {c->corner[0] - a->corner[0], c->corner[1] - a->corner[1], 0};

        /* The mix of the two edges in which the sprite's y cancels. */
        Vec3 level = vec3_along(vec3_scale(vec3_subtract(b->position, a->position), to_c.y),
                                vec3_subtract(c->position, a->position), -to_b.y);
        Vec3 right = vec3_scale(level, copysign(1, vec3_cross(to_b, to_c).z));

        a->tangent = vec3_add(a->tangent, right);
        b->tangent = vec3_add(b->tangent, right);
        c->tangent = vec3_add(c->tangent, right);
    }
    FOR_EACH (ModelVertex, vertex, &model->vertices) {
        Vec3 tangent = vec3_reject(vec3_unit(vertex->tangent), vertex->normal);

        vertex->tangent = vec3_length(tangent) > 1e-6 ? vec3_unit(tangent) : basis_around(vertex->normal).first;
    }
}

static uint64_t hash_edge(Vec3 from, Vec3 to)
{
    const Vec3 ends[] = {vec3_add(from, (Vec3){0}), vec3_add(to, (Vec3){0})}; /* adding 0 makes -0 into 0 */

    return hash_bytes(0, ends, sizeof ends);
}

/* In a closed surface each edge is run along once each way, so the hashes of the two ways cancel. */
bool model_is_closed(const MeshModel *model)
{
    uint64_t unmatched = 0;
    double volume = 0;

    for (size_t i = 0; i < model->indices.count; i += 3) {
        Vec3 points[3];

        for (size_t k = 0; k < 3; k++)
            points[k] = model->vertices.items[model->indices.items[i + k]].position;
        for (size_t k = 0; k < 3; k++)
            unmatched += hash_edge(points[k], points[(k + 1) % 3]) - hash_edge(points[(k + 1) % 3], points[k]);
        volume += vec3_dot(points[0], vec3_cross(points[1], points[2]));
    }
    return unmatched == 0 && volume > -1e-12;
}

uint64_t model_hash(const MeshModel *model)
{
    uint64_t hash = hash_bytes(0, model->vertices.items, model->vertices.count * sizeof(ModelVertex));

    return hash_bytes(hash, model->indices.items, model->indices.count * sizeof(uint32_t));
}

void model_free(MeshModel *model)
{
    free(model->vertices.items);
    free(model->indices.items);
    *model = (MeshModel){0};
}

/* The regular shapes. */

/* u runs to the right and v up, from 0 to 1, as seen from outside. */
typedef ModelVertex (*Patch)(int face, double u, double v);

static ModelVertex showing(double u, double v, Vec3 position, Vec3 normal, Vec3 tangent)
{
    return (ModelVertex){position, normal, tangent, {(float)(u - 0.5), (float)(v - 0.5)}};
}

/* The way out from the y axis. The sprite's middle is at +z, and its seam at the back. */
static Vec3 outward(double u)
{
    Angle around = maths_angle(u - 0.5);

    return (Vec3){around.sine, 0, around.cosine};
}

static Vec3 round_y(Vec3 out)
{
    return (Vec3){out.z, 0, -out.x};
}

static ModelVertex plane_patch(int face, double u, double v)
{
    (void)face;
    return showing(u, v, (Vec3){u - 0.5, v - 0.5, 0}, (Vec3){0, 0, 1}, (Vec3){1, 0, 0});
}

static ModelVertex sphere_patch(int face, double u, double v)
{
    Angle up = maths_angle((v - 0.5) / 2);
    Vec3 normal = vec3_along((Vec3){0, up.sine, 0}, outward(u), up.cosine);

    (void)face;
    return showing(u, v, vec3_scale(normal, 0.5), normal, round_y(outward(u)));
}

static ModelVertex cube_patch(int face, double u, double v)
{
    Vec3 normal = face < 4 ? outward(face / 4.0) : (Vec3){0, face == 4 ? 1 : -1, 0};
    Vec3 right = face < 4 ? round_y(normal) : (Vec3){1, 0, 0};
    const Basis basis = {right, vec3_cross(normal, right), normal};

    return showing(u, v, basis_apply(&basis, (Vec3){u - 0.5, v - 0.5, 0.5}), normal, right);
}

/* Face 0 is the bottom and face 1 the top. Each shows the disc within the sprite. */
static ModelVertex cap_patch(int face, double u, double v)
{
    double side = face == 0 ? -1 : 1;
    Vec3 flat = vec3_scale(outward(u), 0.5 * (face == 0 ? v : 1 - v));

    return showing(0.5 + flat.x, 0.5 - side * flat.z, (Vec3){flat.x, 0.5 * side, flat.z}, (Vec3){0, side, 0},
                   (Vec3){1, 0, 0});
}

/* Face 0 is a cylinder's, and face 1 a cone's. */
static ModelVertex side_patch(int face, double u, double v)
{
    Vec3 out = outward(u);
    double taper = 0.5 * face;

    return showing(u, v, vec3_along((Vec3){0, v - 0.5, 0}, out, 0.5 - taper * v),
                   vec3_unit((Vec3){out.x, taper, out.z}), round_y(out));
}

/* A coin's front, from its edge to its middle: the distance from the axis, and the height. The rim is raised. */
static const double COIN[][2] = {{0.5, 0}, {0.5, 0.045}, {0.475, 0.07}, {0.425, 0.07}, {0.39, 0.035}, {0, 0.035}};
enum { COIN_BANDS = COUNT_OF(COIN) - 1 };

/* One band of the front, or past COIN_BANDS of the back. The sprite stands within the rim, and reads right on both. */
static ModelVertex coin_patch(int face, double u, double v)
{
    const double sprite_width = 0.7;
    const double *outer = COIN[face % COIN_BANDS];
    const double *inner = COIN[face % COIN_BANDS + 1];
    double side = face < COIN_BANDS ? 1 : -1;
    double radius = maths_mix(outer[0], inner[0], v);
    double rise = inner[1] - outer[1];
    Angle around = maths_angle(u);
    Vec3 normal = vec3_unit((Vec3){side * around.cosine * rise, around.sine * rise, side * (outer[0] - inner[0])});

    return showing(0.5 + radius * around.cosine / sprite_width, 0.5 + radius * around.sine / sprite_width,
                   (Vec3){side * radius * around.cosine, radius * around.sine, side * maths_mix(outer[1], inner[1], v)},
                   normal, vec3_unit_or(vec3_reject((Vec3){side, 0, 0}, normal), (Vec3){0, 1, 0}));
}

static void add_patch(MeshModel *model, Patch patch, int face, int columns, int rows)
{
    for (int row = 0; row <= rows; row++) {
        for (int column = 0; column <= columns; column++) {
            const int back[] = {columns + 2, columns + 1, 1, 1, columns + 1, 0};

            for (size_t i = 0; row > 0 && column > 0 && i < COUNT_OF(back); i++)
                ARRAY_PUSH(&model->indices, (uint32_t)(model->vertices.count - (size_t)back[i]));
            ARRAY_PUSH(&model->vertices, patch(face, (double)column / columns, (double)row / rows));
        }
    }
}

MeshModel model_build(const MeshLook *look)
{
    int whole = look->segments;
    int quarter = (whole + 3) / 4;
    MeshModel model = {0};

    switch (look->shape.kind) {
    case MESH_PLANE:
        add_patch(&model, plane_patch, 0, whole, whole);
        break;
    case MESH_SPHERE:
        add_patch(&model, sphere_patch, 0, whole, (whole + 1) / 2);
        break;
    case MESH_CUBE:
        for (int face = 0; face < 6; face++)
            add_patch(&model, cube_patch, face, quarter, quarter);
        break;
    case MESH_CYLINDER:
    case MESH_CONE:
        add_patch(&model, side_patch, look->shape.kind == MESH_CONE, whole, quarter);
        for (int face = 0; face < (look->shape.kind == MESH_CONE ? 1 : 2); face++)
            add_patch(&model, cap_patch, face, whole, 1);
        break;
    case MESH_COIN:
        for (int face = 0; face < 2 * COIN_BANDS; face++)
            add_patch(&model, coin_patch, face, whole, 1);
        break;
    default:
        break;
    }
    return model;
}
