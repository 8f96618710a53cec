#include "bake/image_options.h"

#include "base/file.h"
#include "base/path.h"

#include <string.h>

static bool fail_map(const char *word, Error *error)
{
    Text known = {0};

    maps_write_words(&known, ~0U);
    error_set(error, ERROR_INPUT, "--maps cannot be '%s'; write one or more of: %s", word, known.data);
    text_free(&known);
    return false;
}

static bool read_maps(const char *list, MapSet *maps, Error *error)
{
    char *words = string_copy(list);
    bool ok = true;

    for (char *rest = words; ok && rest != NULL;) {
        const char *word = strsep(&rest, ",");

        word += strspn(word, " ");
        *maps |= maps_asked_as(word);
        ok = maps_asked_as(word) != 0 || fail_map(word, error);
    }
    free(words);
    return ok;
}

bool image_options_read(const Options *options, ImageOptions *images, Error *error)
{
    bool takes_exr = options->command == COMMAND_RENDER || options->command == COMMAND_SHEET;

    *images = (ImageOptions){.pixels = options->bits};
    if (takes_exr && path_has_extension(options->output, ".exr") && !file_is_folder(options->output))
        images->pixels = PIXELS_HALF_FLOAT;
    for (size_t i = 0; i < options->maps.count; i++)
        if (!read_maps(options->maps.items[i], &images->maps, error))
            return false;
    return true;
}
