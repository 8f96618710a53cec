/* BAKE_SCENES: other tools' effects, written out as scenes with their textures beside them. */
#include "bake/batch.h"
#include "bake/fit.h"
#include "base/file_write.h"
#include "base/path.h"
#include "image/png.h"
#include "load/framing.h"

/* The first line, round the effect's name. It is the mark by which an imported scene is known. */
#define HEADING_START "# Imported from "
#define HEADING_END ". Units are the original's pixels.\n"

/* Points each texture at a name after the output's, never after anything in the effect. Appends each image once. */
static void name_textures(Scene *scene, const char *output, NamedImages *textures, Arena *arena)
{
    Emitter *emitters = scene_copy_emitters(scene, arena);
    const char *stem = arena_adopt(arena, path_stem(output));
    const char *folder = arena_adopt(arena, path_folder(output));

    for (size_t i = 0; i < scene->emitters.count; i++) {
        ImageFile *texture = &emitters[i].sprite.texture;
        size_t first = 0;

        while (emitters[first].sprite.texture.image != texture->image)
            first++;
        if (texture->image == NULL || first < i) {
            texture->path = emitters[first].sprite.texture.path;
            continue;
        }

        NamedImage *named = arena_allocate(arena, 1, sizeof *named);
        texture->path =
            arena_adopt(arena, textures->count == 0 ? string_printf("%s.texture.png", stem)
                                                    : string_printf("%s.texture%zu.png", stem, textures->count + 1));
        *named = (NamedImage){arena_adopt(arena, path_join(folder, texture->path)), *texture->image};
        ARRAY_PUSH(textures, named);
    }
}

/* One effect, ready to be written. */
typedef struct {
    const char *source, *output;
    StringList paths;     /* the textures, then the scene */
    ARRAY(Text) contents; /* of each */
} Conversion;

static bool convert(const Scene *opened, Conversion *conversion, Error *error)
{
    Scene written = *opened;
    Arena arena = {0};
    NamedImages textures = {0};
    Text yaml = {0};
    bool is_shader = scene_has_own_shaders(opened); /* its files stay where they are */
    bool ok = true;

    if (written.shot.framing.enabled)
        framing_write_keys(&written, &arena);
    if (!is_shader)
        name_textures(&written, conversion->output, &textures, &arena);
    for (size_t i = 0; ok && i < textures.count; i++) {
        ARRAY_PUSH(&conversion->paths, string_copy(textures.items[i]->path));
        ARRAY_PUSH(&conversion->contents, (Text){0});
        ok = image_encode_png(&textures.items[i]->image, &conversion->contents.items[i], error);
    }
    free(textures.items);

    text_append(&yaml, HEADING_START);
    text_append_quoted(&yaml, path_name(written.path));
    text_append(&yaml, HEADING_END);
    if (is_shader)
        scene_write_moved(&written, arena_adopt(&arena, path_folder(conversion->output)), &yaml);
    else
        scene_write(&written, &yaml);
    arena_free(&arena);
    ARRAY_PUSH(&conversion->paths, string_copy(conversion->output));
    ARRAY_PUSH(&conversion->contents, yaml);
    return ok;
}

static void conversion_free(Conversion *conversion)
{
    FOR_EACH (Text, text, &conversion->contents)
        text_free(text);
    free(conversion->contents.items);
    string_list_free(&conversion->paths);
}

typedef ARRAY(Conversion) Conversions;

static void add_conversion(Batch *batch, Run run, const char *pattern, Conversions *conversions)
{
    Conversion conversion = {.source = run.summary->choice.path,
                             .output = arena_adopt(&batch->arena, template_expand(pattern, run_values(run)))};
    const Scene *scene = batch_open(batch, run);
    Error error;

    if (scene == NULL)
        return;
    if ((run.summary->is_imported ||
         FAIL_INPUT(&error, "%s: a scene already, not a .plist, .pex or libGDX .p effect, nor a shader",
                    run.summary->choice.path)) &&
        convert(scene, &conversion, &error)) {
        ARRAY_PUSH(conversions, conversion);
    } else {
        conversion_free(&conversion);
        batch_fail(batch, &error);
    }
}

static bool plan_conversion(OutputPlan *plan, const Conversion *conversion, Error *error)
{
    const Output scene = {conversion->output, conversion->source, .signature = HEADING_START "\"*\"" HEADING_END};
    bool ok = output_plan_add(plan, &scene, error);

    for (size_t i = 0; ok && i + 1 < conversion->paths.count; i++)
        ok = output_plan_add(plan, &(Output){conversion->paths.items[i], conversion->source, .kind = OUTPUT_IMAGE},
                             error);
    return ok;
}

static void write_conversion(Batch *batch, const Conversion *conversion)
{
    StagedFiles staged = {0};
    Error error;
    bool ok = true;

    for (size_t i = 0; ok && i < conversion->paths.count; i++)
        ok = staged_add(&staged, conversion->paths.items[i], conversion->contents.items[i].data,
                        conversion->contents.items[i].length, &error);
    if (ok && staged_commit(&staged, &error))
        batch_made(batch, "%s: imported as %s", conversion->source, conversion->output);
    else
        batch_fail(batch, &error);
    staged_free(&staged);
}

/* An effect's textures are known only once it is converted, so all are converted before any is written. */
void bake_scenes(Batch *batch)
{
    const char *output = batch->request->output;
    Conversions conversions = {0};
    bool is_folder = path_name(output)[0] == '\0';
    char *pattern = string_printf("%s%s", output, is_folder ? "{scene}.yaml" : "");
    bool ok = batch_check_pattern(batch, pattern, false);
    Error error;

    for (size_t i = 0; ok && i < batch->run_count; i++)
        add_conversion(batch, batch_run(batch, i), pattern, &conversions);
    FOR_EACH (const Conversion, conversion, &conversions)
        ok = ok && (plan_conversion(&batch->plan, conversion, &error) || batch_fail(batch, &error));
    batch_start_work(batch, 0);
    FOR_EACH (Conversion, conversion, &conversions) {
        if (ok && !batch->halted && batch_goes_on(batch))
            write_conversion(batch, conversion);
        conversion_free(conversion);
    }
    free(conversions.items);
    free(pattern);
}
