#include "import/containers/shadertoy_passes.h"

#include "base/glsl.h"
#include "import/containers/scene_text.h"

void channel_use_stand_in(Container *container, Channel *channel, size_t number, const char *card, const char *what)
{
    bool is_replaced = channel->type == NULL && container->options.texture != NULL;

    channel->texture = channel->type == NULL ? container_main_picture(container, card) : card;
    if (!is_replaced)
        string_list_warn(&container->warnings, channel->place, "emberbake cannot feed %s, so iChannel%zu reads %s",
                         what, number, card);
}

/* Whether any of the first `count` passes reads it. */
static bool is_read(const ToyPasses *passes, const ToyPass *pass, size_t count)
{
    for (size_t i = 0; i < count; i++)
        for (size_t number = 0; number < MOST_CHANNELS; number++)
            if (passes->items[i]->channels[number].pass == pass)
                return true;
    return false;
}

static const char *sampler_of(SceneText *scene, const Channel *channel)
{
    const char *sampling =
        scene_text_string(scene, "filter: %s, wrap: %s, mipmaps: %s", channel->is_nearest ? "nearest" : "linear",
                          channel->wrap != NULL ? channel->wrap : "clamp", channel->has_mipmaps ? "true" : "false");

    if (channel->pass != NULL)
        return scene_text_string(scene, "{buffer: %s, %s}", channel->pass->name, sampling);
    if (channel->texture == NULL)
        return scene_text_blank(scene, 1);
    return scene_text_string(scene, "{texture: %s, %s%s%s%s}", scene_text_quoted(scene, channel->texture), sampling,
                             channel->is_flipped ? ", flip: true" : "", channel->type != NULL ? ", type: " : "",
                             channel->type != NULL ? channel->type : "");
}

static void add_pass(SceneText *scene, const ToyPass *pass, const char *target)
{
    const char *samplers[MOST_CHANNELS];
    Text sizes = {0};

    scene->place = pass->place;
    for (size_t i = 0; i < pass->channel_count; i++)
        samplers[i] = sampler_of(scene, &pass->channels[i]);
    scene_text_add_pass(scene, pass->name, target);
    if (pass->path != NULL)
        scene_text_add_key(scene, "fragment", scene_text_path(scene, pass->path));
    else
        scene_text_add_code(scene, "fragment", pass->code, pass->code_name);
    if (pass->vertex_path != NULL)
        scene_text_add_key(scene, "vertex", scene_text_path(scene, pass->vertex_path));
    if (glsl_mentions(text_string(&scene->container->inline_code),
                      "sample")) /* Mesa keeps that word, and browsers do not */
        scene_text_add_key(scene, "defines", "{sample: emberbake_sample}");
    scene->place = pass->prelude_name != NULL ? pass->prelude_place : pass->place;
    if (pass->prelude != NULL)
        scene_text_add_code(scene, "fragment_prelude", pass->prelude, pass->prelude_name);

    FOR_EACH (const ToyUniform, uniform, &pass->uniforms)
        scene_text_bind(scene, uniform->name, "$%s", uniform->control);
    for (size_t i = 0; i < pass->channel_count; i++) {
        scene->place = pass->channels[i].place.file != NULL ? pass->channels[i].place : pass->place;
        scene_text_bind(scene, scene_text_string(scene, "iChannel%zu", i), "%s", samplers[i]);
        text_printf(&sizes, "{size_of: iChannel%zu}, 1, ", i);
    }
    if (pass->channel_count > SHADERTOY_CHANNELS)
        scene_text_bind(scene, "iChannelResolution", "[%s]", sizes.data);
    text_free(&sizes);
}

/* A pass that is read by itself or by an earlier one gives its last frame. */
bool toy_passes_write(SceneText *scene, const void *content, Error *error)
{
    const ToyPasses *passes = content;

    (void)error;
    for (size_t i = 0; i < passes->count; i++) {
        const ToyPass *pass = passes->items[i];
        bool is_kept = is_read(passes, pass, i + 1);
        bool is_last = i + 1 == passes->count;

        scene->place = pass->place;
        if (!is_last || is_kept)
            scene_text_add_buffer(scene, pass->name, (Extent){0}, is_kept ? "keep: true" : "");
        add_pass(scene, pass, !is_last || is_kept ? pass->name : PICTURE_NAME);
        if (is_last && is_kept)
            scene_text_add_copy(
                scene, (Copy){scene_text_string(scene, "{buffer: %s}", pass->name), PICTURE_NAME, .alpha = "opaque"});
    }
    return true;
}
