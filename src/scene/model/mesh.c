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
