#include "starter/material.h"

#include "base/file.h"
#include "base/glsl.h"
#include "base/path.h"

#include <math.h>
#include <string.h>

char *material_find(const Subject *subject)
{
    const char *shader = subject->paths[subject->paths[FRAGMENT_STAGE] != NULL ? FRAGMENT_STAGE : VERTEX_STAGE];
    char *folder = path_folder(shader);
    char *wanted = string_printf("/%s\"", path_name(shader));
    StringList names = {0};
    Text text = {0};
    Error ignored;

    folder_list(folder[0] != '\0' ? folder : ".", &names, &ignored);
    for (size_t i = 0; i < names.count && text.length == 0; i++) {
        char *path = path_join(folder, names.items[i]);

        if (path_has_extension(path, ".material") &&
            !(file_read(path, MEGABYTE, &text, &ignored) && strstr(text_string(&text), wanted) != NULL))
            text_clear(&text);
        free(path);
    }
    string_list_free(&names);
    free(wanted);
    free(folder);
    return text_release(&text);
}

/* A number that is 0 may be left out. */
static char *read_vector(const char *block)
{
    Text list = {0};
    bool is_zero = true;

    for (const char *axis = "xyzw"; *axis != '\0'; axis++) {
        const char *key = glsl_find_name(block, axis, 1);
        double number = key != NULL && key[1] == ':' ? strtod(key + 2, NULL) : 0;

        text_printf(&list, "%s%.6g", list.length > 0 ? ", " : "[", isfinite(number) ? number : 0);
        is_zero = is_zero && number == 0;
    }
    text_append(&list, "]");
    if (is_zero)
        text_free(&list);
    return list.data;
}

char *material_value(const char *material, const char *name, Use use)
{
    static const char *const matrices[][2] = {
        {"CONSTANT_TYPE_VIEWPROJ", "view_projection"}, {"CONSTANT_TYPE_WORLDVIEWPROJ", "view_projection"},
        {"CONSTANT_TYPE_PROJECTION", "projection"},    {"CONSTANT_TYPE_VIEW", "view"},
        {"CONSTANT_TYPE_WORLDVIEW", "view"},           {"CONSTANT_TYPE_NORMAL", "view"},
        {"CONSTANT_TYPE_WORLD", "identity"},           {"CONSTANT_TYPE_TEXTURE", "identity"}};
    char *wanted = string_printf("  name: \"%s\"", name);
    const char *start = strstr(material, wanted);
    char *block = start != NULL ? string_trimmed(start + strlen(wanted), strcspn(start + strlen(wanted), "}")) : NULL;
    char *value = block != NULL && glsl_mentions(block, "CONSTANT_TYPE_USER") ? read_vector(block) : NULL;

    for (size_t i = 0; block != NULL && value == NULL && i < COUNT_OF(matrices); i++)
        if (glsl_mentions(block, matrices[i][0]))
            value = string_copy(use == USE_PASS ? "identity" : matrices[i][1]);
    free(block);
    free(wanted);
    return value;
}
