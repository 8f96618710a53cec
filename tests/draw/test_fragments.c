#include "draw/primitives/meshes.h"
#include "support.h"

static const MeshKind KINDS[] = {MESH_ROCK, MESH_SHARD};

/* Over a closed surface, the areas along the normals add up to nothing. */
TEST_EACH(every_fragment_is_a_closed_convex_solid_of_its_own_that_fits_the_cube, KINDS)
{
    MeshModel model = {0};
    double last_volume = 0;

    for (uint64_t key = 0; key < 500; key++) {
        Vec3 areas = {0};
        double volume = 0;
        double reach = 0;

        fragment_build(&model, KINDS[_i], key);
        for (size_t i = 0; i < model.indices.count; i += 3) {
            const ModelVertex *a = &model.vertices.items[model.indices.items[i]];
            Vec3 area =
                vec3_cross(vec3_subtract(model.vertices.items[model.indices.items[i + 1]].position, a->position),
                           vec3_subtract(model.vertices.items[model.indices.items[i + 2]].position, a->position));

            EXPECT_NEAR(vec3_dot(area, a->normal), vec3_length(area), 1e-9);
            FOR_EACH (const ModelVertex, other, &model.vertices)
                EXPECT(vec3_dot(vec3_subtract(other->position, a->position), a->normal) < 1e-9);
            areas = vec3_add(areas, area);
            volume += vec3_dot(a->position, area) / 6;
        }
        FOR_EACH (const ModelVertex, vertex, &model.vertices)
            for (int axis = 0; axis < 3; axis++)
                reach = maths_max(reach, fabs(vec3_component(vertex->position, axis)));
        EXPECT_NEAR(vec3_length(areas), 0, 1e-9);
        EXPECT_NEAR(reach, 0.5, 1e-9);
        EXPECT(KINDS[_i] == MESH_ROCK ? volume > 0.05 : volume > 0.002 && volume < 0.05);
        EXPECT(volume != last_volume);
        last_volume = volume;
    }
    model_free(&model);
}
