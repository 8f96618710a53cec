#include "scene/model/obj_model.h"

#include "base/hash.h"
#include "base/hash_map.h"
#include "base/polygon.h"

enum { TRIANGULATION_BUDGET = 200000000 }; /* a few seconds */

typedef struct {
    const Obj *obj;
    MeshModel *model;
    Vec3 *points;       /* one for each of the file's corners, fitted */
    Vec3 *normal_sums;  /* likewise; only the first corner at a point in a smoothing group uses its own */
    HashMap first_sums; /* from a point and a group to that sum */
    HashMap vertices;   /* from a vertex's bytes to its place in the model */
    size_t budget;
} Builder;

static Vec3 face_normal(const Builder *builder, const ObjFace *face)
{
    return vec3_unit(polygon_area_vector(&builder->points[face->first], face->count));
}

static Vec3 *normal_sum(Builder *builder, const ObjFace *face, size_t corner)
{
    uint64_t point = (uint64_t)builder->obj->corners.items[corner].numbers[OBJ_POSITION];
    const Vec3 *first = hash_map_add(&builder->first_sums, hash_bytes(point, &face->group, sizeof face->group),
                                     &builder->normal_sums[corner]);

    return &builder->normal_sums[first != NULL ? (size_t)(first - builder->normal_sums) : corner];
}

/* Each face counts by its angle at the point, so it does not matter how a surface was cut up. */
static void add_to_normals(Builder *builder, const ObjFace *face)
{
    const Vec3 *points = &builder->points[face->first];
    Vec3 normal = face_normal(builder, face);

    for (size_t i = 0; i < face->count; i++) {
        Vec3 next = vec3_subtract(points[(i + 1) % face->count], points[i]);
        Vec3 last = vec3_subtract(points[(i + face->count - 1) % face->count], points[i]);
        double degrees = maths_heading_degrees(vec3_dot(next, last), vec3_length(vec3_cross(next, last)));
        Vec3 *sum = normal_sum(builder, face, face->first + i);

        *sum = vec3_along(*sum, normal, degrees);
    }
}

/* Zero if the corner has none in that list. */
static Vec3 listed(const Obj *obj, size_t corner, int list)
{
    int number = obj->corners.items[corner].numbers[list];

    return number > 0 ? obj->lists[list].items[number - 1] : (Vec3){0};
}

/* A face that lies in another tile of its texture is brought back to the first, so that few models need it to repeat.
 */
static Vec3 tile_of(const Obj *obj, const ObjFace *face)
{
    Vec3 sum = {0};

    for (size_t i = 0; i < face->count; i++)
        sum = vec3_add(sum, listed(obj, face->first + i, OBJ_TEXTURE));

    Vec3 mean = vec3_scale(sum, 1 / (double)face->count);
    return (Vec3){mean.x == 1 ? 0 : floor(mean.x), mean.y == 1 ? 0 : floor(mean.y), 0};
}

/* Returns its index, which is that of an equal vertex if there is one. */
static uint32_t add_vertex(Builder *builder, ModelVertex vertex)
{
    MeshModel *model = builder->model;
    ModelVertex *spare = &model->vertices.items[model->vertices.count];
    const ModelVertex *equal = hash_map_add(&builder->vertices, hash_bytes(0, &vertex, sizeof vertex), spare);

    if (equal != NULL)
        return (uint32_t)(equal - model->vertices.items);
    *spare = vertex;
    return (uint32_t)model->vertices.count++;
}

static bool add_face(Builder *builder, const ObjFace *face, Error *error)
{
    const Obj *obj = builder->obj;
    MeshModel *model = builder->model;
    Vec3 flat = vec3_unit_or(face_normal(builder, face), (Vec3){0, 0, 1});
    Vec3 tile = tile_of(obj, face);
    size_t end = model->indices.count + 3 * (face->count - 2);

    ARRAY_RESERVE(&model->indices, end);
    if (!polygon_triangulate(&builder->points[face->first], face->count, &model->indices.items[model->indices.count],
                             &builder->budget))
        return FAIL_AT(error, face->place,
                       "the faces up to this one have too many corners to cut up; export triangles");

    for (; model->indices.count < end; model->indices.count++) {
        uint32_t *index = &model->indices.items[model->indices.count];
        size_t corner = face->first + *index;
        Vec3 fallback = face->group != 0 ? vec3_unit_or(*normal_sum(builder, face, corner), flat) : flat;
        Vec3 place = vec3_subtract(listed(obj, corner, OBJ_TEXTURE), tile);
        ModelVertex vertex = {.position = builder->points[corner],
                              .normal = vec3_unit_or(listed(obj, corner, OBJ_NORMAL), fallback),
                              .corner = {(float)(place.x - 0.5), (float)(place.y - 0.5)}};

        if (obj->corners.items[corner].numbers[OBJ_TEXTURE] == 0)
            model_vertex_project(&vertex, flat);
        *index = add_vertex(builder, vertex);
    }
    return true;
}

static bool build(Builder *builder, Vec3 *extent, Error *error)
{
    const Obj *obj = builder->obj;

    for (size_t i = 0; i < obj->corners.count; i++)
        builder->points[i] = listed(obj, i, OBJ_POSITION);
    *extent = model_fit_points(builder->points, obj->corners.count);
    if (vec3_length(*extent) == 0)
        return FAIL_AT(error, obj->faces.items[0].place,
                       "this face and all the others lie at one point; export the model larger");

    /* The map points into the vertices, so they must never move. */
    ARRAY_RESERVE(&builder->model->vertices, obj->corners.count + 1);
    FOR_EACH (const ObjFace, face, &obj->faces)
        if (face->group != 0)
            add_to_normals(builder, face);
    FOR_EACH (const ObjFace, face, &obj->faces)
        if (!add_face(builder, face, error))
            return false;
    model_find_tangents(builder->model);
    return true;
}

bool obj_read_model(const char *text, const char *name, MeshModel *model, Vec3 *extent, Error *error)
{
    Obj obj = {0};
    Builder builder = {.obj = &obj, .model = model, .budget = TRIANGULATION_BUDGET};
    bool ok = obj_parse(text, name, &obj, error);

    if (ok) {
        builder.points = memory_allocate(obj.corners.count, sizeof(Vec3));
        builder.normal_sums = memory_allocate(obj.corners.count, sizeof(Vec3));
        ok = build(&builder, extent, error);
    }
    free(builder.points);
    free(builder.normal_sums);
    hash_map_free(&builder.first_sums);
    hash_map_free(&builder.vertices);
    obj_free(&obj);
    return ok;
}

Vec3 obj_model_repeats(const MeshShape *shape)
{
    const double slack = 0.01; /* exporters let coordinates stray a little past the edge */
    Vec3 repeats = {1, 1, 0};

    for (size_t i = 0; shape->file != NULL && i < shape->file->model.vertices.count; i++) {
        const float *corner = shape->file->model.vertices.items[i].corner;

        repeats.x = maths_max(repeats.x, ceil(fabsf(corner[0]) + 0.5 - slack));
        repeats.y = maths_max(repeats.y, ceil(fabsf(corner[1]) + 0.5 - slack));
    }
    return repeats;
}
