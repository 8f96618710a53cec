/* What is refused or warned of in passes and buffers, and where. */
#include "scene/scene_file.h"
#include "support.h"

#define DRAWS "shader: {fragment: {text: u}}"
#define READS(buffer) "shader: {fragment: {text: u}, uniforms: {u: {buffer: " buffer "}}}"

static const char *const MISTAKES[][3] = {
    {"buffers: {half: {}}\npasses:\n- {target: hlaf, " DRAWS "}", "3:12",
     "unknown buffer 'hlaf'; did you mean 'half'?"},
    {"passes:\n- {" READS("nowhere") "}", "2:57", "unknown buffer 'nowhere'; add it to the scene's 'buffers'"},
    {"emitters:\n- {buffers: {own: {keep: true}}}\n- {" READS("own") "}", "3:57", "unknown buffer 'own'"},
    {"buffers: {a: {}}\npasses:\n- {" READS("a") "}\n- {target: a, " DRAWS "}", "3:57",
     "nothing has written the buffer 'a' before"},
    {"buffers: {a: {}}\npasses:\n- {" READS("a") ", target: a}", "3:57", "`keep: true`"},
    {"buffers: {a: {}}\nemitters:\n- {" READS("a") "}\npasses: [{target: a, " DRAWS "}]", "3:57", "`stage: before`"},
    {"buffers: {a: {keep: true}}\npasses:\n- {" READS("a") "}", "3:57", "nothing ever writes the buffer 'a'"},
    {"passes: [{" DRAWS "}]\nbuffers:\n  a: {size: [8192, 8192]}\n  b: {size: [8192, 8192]}", "4:13",
     "take 2147 MB, past the limit of 2000 MB"},
    {"passes: [{" DRAWS "}]\nbuffers: {a: {scale: 17}}", "2:22", "8704 x 8704, past the limit of 8192 a side"},
    {"passes: [{" DRAWS "}]\nbuffers: {a: {scale: 1, size: [1, 1]}}", "2:22", "not both"},
    {"passes: [{" DRAWS "}]\nbuffers: {picture: {}}", "2:11", "another name"},
    {"passes: [{" DRAWS "}]\nbuffers: [a]", "2:10", "a map from names"},
    {"loop: true\nbuffers: {a: {keep: true}}\npasses: [{target: a, " DRAWS "}]", "2:21", "cannot loop"},
    {"passes:\n- {repeat: 60000, " DRAWS "}\n- {repeat: 60000, " DRAWS "}", "3:12", "past the limit of 100000"},
    {"passes:\n- {name: a, " DRAWS "}\n- {name: a, " DRAWS "}", "3:10", "the pass on line 2 is also 'passes.a'"},
    {"passes:\n- {}", "2:3", "this pass needs 'shader'"},
    {"passes:\n- {shader: {vertex: {text: a}}}", "2:12", "needs 'fragment'"},
    {"passes:\n- {shader: {fragment: {txet: a}}}", "2:24", "did you mean 'text'?"},
    {"passes:\n- {shader: {fragment: {text: u}, uniforms: {u: texture}}}", "2:48", "belongs to an emitter"},
    {"passes:\n- {shader: {fragment: {text: u}, attributes: {a: age}}}", "2:50", "belongs to a particle"},
    {"passes:\n- {shader: {fragment: {text: u}, uniforms: {u: {buffer: a, flip: true}}}}", "2:60", "as it was written"},
    {"sort: distance\nemitters: [{passes: [{type: blur}]}]", "2:21", "cannot mix it with the others"},
    {"emitters:\n- {blend: {source: one, destination: zero}, passes: [{type: blur}]}", "2:11",
     "need what is behind it"},
    {"passes:\n- {stage: before, shader: {fragment: {text: u}, uniforms: {u: solid_depths}}}", "2:11",
     "before the solids"},
    {"passes:\n- {shader: {fragment: {text: u}, uniforms: {u: state}}}", "2:48", "is read as {buffer: state}"},
    {"passes:\n- shader:\n    fragment: |\n      void main() {}\n", "3:15", "put `text: |` under it"},
    {"sort: distance\nemitters: [{distort: 0.05}]", "2:22", "bends all that was drawn before it"},
    {"frames: 3", "1:1", "needs 'emitters' or 'passes'"},
};

TEST_EACH(a_mistake_in_a_pass_or_a_buffer_names_its_place, MISTAKES)
{
    const char *message = refusal_of(MISTAKES[_i][0]);

    EXPECT_CONTAINS(message, text_of("scene.yaml:%s: ", MISTAKES[_i][1]));
    EXPECT_CONTAINS(message, MISTAKES[_i][2]);
}

static const char *const DOUBTS[][2] = {
    {"{buffers: {a: {}}, passes: [{target: a, " DRAWS "}]}", "the buffer 'a' never shows"},
    {"{buffers: {a: {keep: true}}, passes: [{target: a, " READS("a") "}]}", "the buffer 'a' never shows"},
    {"passes: [{repeat: 2, " DRAWS "}]", "each run gives the same"},
    {"{hdr: true, passes: [{stage: before, " DRAWS "}], emitters: [{" READS("picture") "}]}", "reads lacks it"},
    {"{sort: distance, emitters: [{}, {" READS("picture") "}]}", "holds none of them"},
    {"passes: [{shader: {fragment: {text: u}, uniforms: {v: 1}}}]", "neither shader has the name 'v'"},
    {"{hdr: true, background: red, emitters: [{blend: {source: one, destination: src_color}}]}",
     "with 'hdr' it meets only"},
    {"{background: red, passes: [{" DRAWS "}], emitters: [{blend: {source: dst_alpha, destination: one}}]}",
     "adds none"},
};

TEST_EACH(what_would_not_show_as_meant_gets_a_warning, DOUBTS)
{
    const Scene *scene = scene_of("%s", DOUBTS[_i][0]);

    EXPECT(scene->warnings.count == 1);
    EXPECT_CONTAINS(scene->warnings.items[0], DOUBTS[_i][1]);
}

TEST(formulas_tracks_and_lists_of_textures_are_written_so_that_they_read_back_the_same)
{
    const Scene *scene =
        scene_of("emitters: [{shader: {dialect: love, fragment: {text: a}, attributes: {a: [1 - age, corner.yx]},"
                 " uniforms: {b: {keys: [[0, [1, 2]], [1, [3, 4]]], smooth: true}, c: [testcard, picture], d: {keys: "
                 "[[0, 1], [2, 0]]}}}}]");
    Text text = {0};

    scene_write(scene, &text);
    EXPECT(strstr(text.data, "MainTex") == NULL);
    EXPECT_CONTAINS(text.data, "\"1 - age\"");
    EXPECT(scene_hash(scene_of("%s", text.data)) == scene_hash(scene));
    text_free(&text);
}

TEST(passes_and_inline_text_are_written_so_that_they_read_back_the_same)
{
    const Scene *scene =
        scene_of("buffers: {b: {keep: true}, a: {scale: 0.5}}\npasses:\n- {target: b, blend: alpha, " READS(
            "b") "}\n"
                 "- {type: blur, radius: 2, target: a}\n- shader:\n    fragment:\n      text: |\n        \"a\"\n       "
                 " b\n");
    Text text = {0};

    scene_write(scene, &text);
    const Scene *again = scene_of("%s", text.data);
    text_free(&text);
    EXPECT(scene_hash(again) == scene_hash(scene) && again->pipeline.passes.items[0].blends);
    ck_assert_str_eq(again->pipeline.passes.items[2].shader.fragment.text, "\"a\"\nb\n");
}
