#include "import/designer/designer_sprite.h"

#include "import/textures.h"

#include <string.h>

/* The effects were made on an opaque screen, where the destination's alpha is 1. */
static const char *blend_factor(Effect *effect, const char *name, const char *fallback)
{
    static const char *const from_768[] = {
        "src_color", "one_minus_src_color", "src_alpha", "one_minus_src_alpha", "one", "zero",
        "dst_color", "one_minus_dst_color", "zero"};
    double value = effect_number(effect, name);

    if (value == 0 && effect->engine == ENGINE_CREATOR) /* which takes a 0 for a missing key */
        return fallback;
    if (value == 0 || value == 1)
        return value == 0 ? "zero" : "one";
    if (value >= 768 && value <= 776 && value == floor(value))
        return from_768[(int)value - 768];
    reading_warn(effect->reading, effect_take(effect, name).place,
                 "'%s' is %g, which is no GL blend factor, and is taken as %s", name, value, fallback);
    return fallback;
}

/* Particle Designer's runtime looks for the embedded image first, and cocos2d for the named one. */
static bool load_texture(Effect *effect, Texture *texture)
{
    Setting name = effect_take(effect, "textureFileName");
    Setting data = effect_take(effect, "textureImageData");

    return effect->ok && texture_load(effect->reading,
                                      (TextureSource){data.text[0] != '\0' ? data.place : name.place, name.text,
                                                      data.text, effect_is_cocos(effect) ? "textureImageData" : "data",
                                                      !effect_is_cocos(effect)},
                                      texture);
}

/* The size is Starling's width, and Creator's longer side. The others draw a square, whatever the texture's shape. */
static void write_aspect(const Effect *effect, const Image *image)
{
    double aspect = (double)image->height / image->width;

    if (effect->engine == ENGINE_CREATOR && aspect > 1)
        reading_key(effect->reading, "over_life", "{width: %.7g}", 1 / aspect);
    else if (effect->engine == ENGINE_CREATOR || effect_is_starling(effect))
        reading_key(effect->reading, "over_life", "{height: %.7g}", aspect);
}

/* The engines move their last particle into the place of one that dies. That shows only where one particle hides
 * another of a different colour. */
static void warn_of_order(Effect *effect, const Emission *emission)
{
    static const char *const channels[] = {"Red", "Green", "Blue"};
    const Reading *reading = effect->reading;
    bool colors_differ = false;

    for (size_t i = 0; i < COUNT_OF(channels); i++) {
        Spread start = effect_spread(effect, reading_format(reading, "startColor%s", channels[i]),
                                     reading_format(reading, "startColorVariance%s", channels[i]));
        Spread end = effect_spread(effect, reading_format(reading, "finishColor%s", channels[i]),
                                   reading_format(reading, "finishColorVariance%s", channels[i]));

        colors_differ = colors_differ || start.mean != end.mean || start.variance + end.variance > 0;
    }
    if (colors_differ && emission->count > 2)
        reading_warn(reading, effect_take(effect, "blendFuncDestination").place,
                     "with this 'blendFuncDestination' the newest particle hides older ones; in the engine, some go "
                     "behind as others die");
}

/* For the pair (ONE, ONE_MINUS_SRC_ALPHA), most engines see to it that each alpha counts once. For any other they
 * premultiply the texture and not the colour, so with SRC_ALPHA the texture's alpha counts twice. Creator premultiplies
 * neither, and today's Starling both. */
bool designer_write_sprite(Effect *effect, const Emission *emission)
{
    const Reading *reading = effect->reading;
    const char *source = blend_factor(effect, "blendFuncSource", "src_alpha");
    const char *destination = blend_factor(effect, "blendFuncDestination", "one_minus_src_alpha");
    bool is_creator = effect->engine == ENGINE_CREATOR;
    bool covers = string_equal(destination, "one_minus_src_alpha");
    bool is_plain = covers && string_equal(source, "one") && !is_creator;
    Texture texture;

    if (!load_texture(effect, &texture))
        return false;

    bool premultiplies = is_plain || effect_is_starling(effect) || (texture.loads_as_rgba && !is_creator);
    write_aspect(effect, &texture.image);
    reading_key(reading, "sprite", "{texture: %s, premultiply: %s}", texture_register(reading, texture.image),
                premultiplies ? "true" : "false");
    if (!is_plain) {
        reading_key(reading, "blend", "{source: %s, destination: %s, premultiply_color: %s}", source, destination,
                    effect->engine == ENGINE_STARLING ? "true" : "false");
        reading_key(reading, "antialias", "false");
    }
    if (covers || string_equal(destination, "zero"))
        warn_of_order(effect, emission);

    if (strstr(source, "dst_") != NULL ||
        (!string_equal(destination, "one") && !is_plain && !(covers && string_equal(source, "src_alpha"))))
        reading_use_8_bits(reading);
    if (string_equal(source, "zero") || string_equal(source, "dst_color")) {
        text_append(&reading->import->yaml, "background: grey\n");
        reading_warn(reading, effect_take(effect, "blendFuncSource").place,
                     "'blendFuncSource' only changes what is behind the effect, so it is shown on grey; choose with "
                     "--background");
    }
    return true;
}
