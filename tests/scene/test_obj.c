#include "scene/model/obj.h"
#include "scene/scene_file.h"
#include "support.h"

#define USES_MODEL "emitters: [{primitive: mesh, mesh: thing.obj}]"
#define POINTS "v 0 0 0\nv 4 0 0\nv 4 2 0\nv 0 2 0\n"

static const Scene *scene_with(const char *obj)
{
    write_scratch_text("thing.obj", obj);
    return scene_of(USES_MODEL);
}

static const ModelFile *file_of(const char *obj)
{
    return scene_with(obj)->emitters.items[0].mesh.shape.file;
}

/* Of the triangles, whichever way they face. */
static double area_of(const MeshModel *model)
{
    double area = 0;

    for (size_t i = 0; i < model->indices.count; i += 3) {
        Vec3 a = model->vertices.items[model->indices.items[i]].position;

        area += vec3_length(vec3_cross(vec3_subtract(model->vertices.items[model->indices.items[i + 1]].position, a),
                                       vec3_subtract(model->vertices.items[model->indices.items[i + 2]].position, a))) /
                2;
    }
    return area;
}

static const char *const SPELLINGS[] = {
    POINTS "f -4 -3 -2 -1",
    "f 1 2 3 4\n" POINTS,
    "\xef\xbb\xbfv 0 0 0\r\nv 4 0 0\r\nv 4 2 0\r\nv 0 2 0\r\nf 1 2 \\\r\n 3 4\r\n",
    POINTS "# C:\\models\\\nmtllib a b.mtl\no thing\nusemtl x\ns off\nl 1 2\nf\t1  2\\\n3 4 # a wall\n",
    POINTS "vn 0 0 5\nf 1//1 2//1 3//1 4//-1\n",
    POINTS "vn nan nan nan\nvn -1.#IND00 -1.#IND00 -1.#IND00\nf 1//1 2//2 3//1 4//1\n",
    POINTS "f 1/1/1 2/2/2 3/3/3 4/4/4\n",
    "v 10 10 7 1 0 0\nv 1.8e1 10 7 1\nv +18 14. 7\nv 10 14 7\nv 99 99 99\nf 1 2 3 4\n",
};

TEST_EACH(one_rectangle_is_the_same_model_however_it_is_written, SPELLINGS)
{
    const ModelFile *file = file_of(SPELLINGS[_i]);

    EXPECT(file->hash == file_of(POINTS "f 1 2 3 4\n")->hash && file->model.vertices.count == 4);
    EXPECT_NEAR(area_of(&file->model), 0.5, 1e-12);
    FOR_EACH (const ModelVertex, vertex, &file->model.vertices)
        EXPECT(fabs(vertex->position.x) == 0.5 && fabs(vertex->position.y) == 0.25 && vertex->normal.z == 1);
}

TEST(texture_places_become_corners_of_the_sprite_in_any_tile)
{
    const ModelFile *file = file_of(POINTS "vt 3 -1\nvt 3 0\nvt 2 0\nvt 2 -1\nf 1/1 2/2 3/3 4/4\n");

    FOR_EACH (const ModelVertex, vertex, &file->model.vertices) {
        EXPECT(vertex->corner[0] == -2 * vertex->position.y && vertex->corner[1] == vertex->position.x);
        EXPECT_NEAR(vertex->tangent.y, -1, 1e-12);
    }
}

/* A U, 3 by 3 with a notch of 1 by 2, from each of its corners and both ways round. */
TEST_TIMES(a_concave_face_keeps_its_area, 16)
{
    Text face = {0};

    for (int i = 0; i < 8; i++)
        text_printf(&face, " %d", 1 + (_i < 8 ? _i + i : _i - i) % 8);

    const ModelFile *file =
        file_of(text_of("v 0 0 0\nv 0 3 0\nv 0 3 3\nv 0 2 3\nv 0 2 1\nv 0 1 1\nv 0 1 3\nv 0 0 3\nf%s", face.data));
    text_free(&face);
    EXPECT_NEAR(area_of(&file->model), 7 / 9.0, 1e-12);
}

TEST(faces_share_normals_only_within_a_smoothing_group)
{
    const char *roof = "v 0 0 0\nv 0 1 0\nv 1 0 -1\nv -1 0 -1\ns 1\nf 1 3 2\ns %s\nf 1 2 4\n";
    const MeshModel *smooth = &file_of(text_of(roof, "1"))->model;
    const MeshModel *creased = &file_of(text_of(roof, "2"))->model;

    FOR_EACH (const ModelVertex, vertex, &smooth->vertices)
        EXPECT_NEAR(vertex->normal.z, vertex->position.x == 0 ? 1 : sqrt(0.5), 1e-9);
    FOR_EACH (const ModelVertex, vertex, &creased->vertices)
        EXPECT_NEAR(vertex->normal.z, sqrt(0.5), 1e-9);
}

TEST(back_faces_are_drawn_if_the_model_is_open_or_inside_out)
{
    const char *points = "v 0 0 0\nv 1 0 0\nv 0 1 0\nv 0 0 %d\nf 1 3 2\nf 1 2 4\nf 1 4 3\n%s";

    EXPECT(!scene_with(text_of(points, 1, "f 2 3 4"))->emitters.items[0].mesh.back_faces);
    EXPECT(scene_with(text_of(points, 1, ""))->emitters.items[0].mesh.back_faces);
    EXPECT(scene_with(text_of(points, -1, "f 2 3 4"))->emitters.items[0].mesh.back_faces);
}

static const char *refusal_of_model(void)
{
    return refusal_of(text_of("emitters: [{primitive: mesh, mesh: %s}]", scratch_path("thing.obj")));
}

static const char *const DAMAGE[][2] = {
    {"v 0 0 0\nv 1 x 0\n", "thing.obj:2:5: 'x' is not a number"},
    {"v 0,5 0 0\n", "write a decimal point"},
    {"v 0 \\\n0 0\nv 1 2\n", "thing.obj:3:6: 'v' needs 3 numbers, and has 2"},
    {"v 1e99 0 0\n", "thing.obj:1:3: 1e+99 is past the limit"},
    {POINTS "f 1 2 5\n", "thing.obj:5:1: this face uses 'v' number 5, but the file has 4"},
    {POINTS "vn 0 0 1\nf 1//1 2//1 3//2\n", "thing.obj:6:1: this face uses 'vn' number 2"},
    {POINTS "f 0 1 2\n", "thing.obj:5:3: there is no vertex 0"},
    {POINTS "f 1 2 -5\n", "thing.obj:5:7: -5 counts back past the first 'v'"},
    {POINTS "f 1 2 3/1/1/1\n", "thing.obj:5:7: '3/1/1/1' is not a corner"},
    {POINTS "f 1 2 99999999999999999999\n", "thing.obj:5:7:"},
    {POINTS "f 1 2", "thing.obj:5:1: a face needs 3 corners"},
    {POINTS "v1 2 3\n", "thing.obj:5:1: a line of an OBJ file cannot start with 'v1'"},
    {POINTS "f 2 2 2\n", "thing.obj:5:1: this face and all the others lie at one point"},
    {POINTS, "has no faces"},
};

TEST_EACH(a_damaged_file_names_its_line, DAMAGE)
{
    write_scratch_text("thing.obj", DAMAGE[_i][0]);
    EXPECT_CONTAINS(refusal_of_model(), DAMAGE[_i][1]);
}

TEST(a_model_has_limits)
{
    const int sizes[][2] = {{1, LIMIT_OBJ_FACE_CORNERS + 1}, {LIMIT_OBJ_TRIANGLES / 4000 + 1, 4002}};

    for (size_t i = 0; i < COUNT_OF(sizes); i++) {
        Text obj = {0};

        text_append(&obj, POINTS);
        for (int k = 0; k < sizes[i][0] * sizes[i][1]; k++)
            text_append(&obj, k % sizes[i][1] == 0 ? "\nf 1" : " 2");
        write_scratch_text("thing.obj", obj.data);
        text_free(&obj);
        EXPECT_CONTAINS(refusal_of_model(), i == 0 ? "limit of 4096 corners" : "limit of 500000 triangles");
    }
}

TEST(a_scenes_hash_follows_the_model_and_its_light)
{
    uint64_t whole = scene_hash(scene_with(POINTS "f 1 2 3 4"));

    EXPECT(whole != scene_hash(scene_of("emitters: [{primitive: mesh, mesh: thing.obj, lit: false}]")));
    EXPECT(whole != scene_hash(scene_with(POINTS "f 1 2 3")));
}

TEST(a_wrong_shape_suggests_what_to_write)
{
    EXPECT_CONTAINS(refusal_of("emitters: [{primitive: mesh, mesh: rok}]"), "did you mean 'rock'");
    EXPECT_CONTAINS(refusal_of("emitters: [{primitive: mesh, mesh: thing.fbx}]"), "only from an .obj file");
    EXPECT_CONTAINS(refusal_of("emitters: [{primitive: mesh, mesh: gone.obj}]"), "scene.yaml:1:");
}
