#include "base/file.h"
#include "base/file_write.h"
#include "base/path.h"
#include "cli/batch.h"
#include "image/png.h"

/* Each texture is named after the output, never after anything in the effect, and the scene is pointed at that name. */
static bool stage_textures(Scene *scene, const char *output, StagedFiles *staged, Error *error)
{
    Emitter *emitters = (Emitter *)scene->emitters.items;
    const char *stem = arena_adopt(&scene->arena, path_stem(output));
    const char *folder = arena_adopt(&scene->arena, path_folder(output));
    bool ok = true;

    for (size_t i = 0; ok && i < scene->emitters.count; i++) {
        ImageFile *texture = &emitters[i].sprite.texture;
        size_t first = 0;
        Text png = {0};

        while (emitters[first].sprite.texture.image != texture->image)
            first++;
        if (texture->image == NULL || first < i) {
            texture->path = emitters[first].sprite.texture.path;
            continue;
        }
        texture->path = arena_adopt(&scene->arena, staged->count == 0
                                                       ? string_printf("%s.texture.png", stem)
                                                       : string_printf("%s.texture%zu.png", stem, staged->count + 1));
        ok = image_encode_png(texture->image, &png, error) &&
             staged_add(staged, arena_adopt(&scene->arena, path_join(folder, texture->path)), png.data, png.length,
                        error);
        text_free(&png);
    }
    return ok;
}

static bool write_scene(Scene *scene, const char *output, Error *error)
{
    StagedFiles staged = {0};
    Text text = {0};
    bool ok = stage_textures(scene, output, &staged, error);

    text_append(&text, "# Imported from ");
    text_append_quoted(&text, path_name(scene->path));
    text_append(&text, ". Units are the original's pixels.\n");
    scene_write(scene, &text);
    ok = ok && staged_add(&staged, output, text.data, text.length, error) && staged_commit(&staged, error);
    staged_free(&staged);
    text_free(&text);
    return ok;
}

static void import_take(Batch *batch, const Take *take, const char *pattern)
{
    const char *output = arena_adopt(&batch->arena, template_expand(pattern, take->values));
    Error error;

    if (batch_open(batch, take) == NULL)
        return;
    if ((batch->scene->is_generated ||
         FAIL_INPUT(&error, "%s: a scene already, not a .plist, .pex or libGDX .p effect", take->path)) &&
        write_scene(batch->scene, output, &error))
        batch_say(batch, "%s: imported as %s\n", take->path, output);
    else
        batch_fail(batch, &error);
}

static int run(const Options *options)
{
    Batch batch;
    StringList names = {0};
    bool is_folder = path_name(options->output)[0] == '\0';
    char *pattern = string_printf("%s%s", options->output, is_folder ? "{scene}.yaml" : "");

    if (batch_begin(&batch, options) && batch_check_pattern(&batch, pattern, false)) {
        for (size_t i = 0; i < batch.takes.count; i++)
            ARRAY_PUSH(&names, template_expand(pattern, batch.takes.items[i].values));
        batch.halted = !batch_check_names(&batch, &names);
        for (size_t i = 0; i < batch.takes.count; i++)
            import_take(&batch, &batch.takes.items[i], pattern);
    }
    string_list_free(&names);
    free(pattern);
    return batch_end(&batch);
}

const Command IMPORT_COMMAND = {
    .name = "import",
    .operands = "FILE... -o SCENE.yaml",
    .least_operands = 1,
    .most_operands = SIZE_MAX,
    .needs_output = true,
    .summary = "convert a .plist, .pex or libGDX .p effect into a scene",
    .details = "Writes the scene with its textures beside it, in place of any files of those names. For several "
               "effects, put {scene} in the name, or end it with a slash. "
               "Every other command also takes these files as they are.",
    .example = "emberbake import fire.plist -o effects/fire.yaml",
    .run = run,
};
