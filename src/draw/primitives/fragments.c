#include "draw/primitives/fragments.h"

#include "sim/draws.h"

#include <string.h>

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
