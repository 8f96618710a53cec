/* This follows glslViewer's _renderBuffers and getBufferSize. */
#include "starter/viewer_buffers.h"

#include "base/glsl.h"
#include "glsl/stated.h"

#include <ctype.h>

enum { MOST_BUFFERS = 32 }; /* of each kind */

/* A comment after the sampler's declaration may give a size, as `512x512`, or a scale, as `0.5`. */
static char *size_of(const Declaration *sampler)
{
    char *comment = sampler != NULL ? stated_comment(sampler) : string_copy("");
    char *end = comment;
    double first = isdigit((unsigned char)comment[0]) || comment[0] == '.' ? strtod(comment, &end) : 0;
    char *size = !(first > 0)  ? string_copy("scale: 1")
                 : *end == 'x' ? string_printf("size: [%.0f, %ld]", first, strtol(end + 1, NULL, 10))
                               : string_printf("scale: %g", first);

    free(comment);
    return size;
}

ViewerBuffers viewer_buffers_find(const char *text, Arena *arena)
{
    static const char *const kinds[][2] = {{"BUFFER_", "u_buffer"}, {"DOUBLE_BUFFER_", "u_doubleBuffer"}};
    ViewerBuffers buffers = {0};

    if (text == NULL || !string_contains(text, "BUFFER_"))
        return buffers;

    Declarations declared = declarations_find(text);
    for (size_t kind = 0; kind < COUNT_OF(kinds); kind++) {
        for (int i = 0; i < MOST_BUFFERS; i++) {
            ViewerBuffer buffer = {arena_printf(arena, "%s%d", kinds[kind][0], i),
                                   arena_printf(arena, "%s%d", kinds[kind][1], i), NULL};
            const Declaration *sampler = declarations_named(&declared, buffer.sampler);

            if (sampler == NULL || !glsl_mentions(text, buffer.macro))
                continue;
            buffer.size = arena_adopt(arena, size_of(sampler));
            ARRAY_PUSH(&buffers, buffer);
        }
    }
    declarations_free(&declared);
    arena_adopt(arena, buffers.items);
    return buffers;
}

void viewer_buffers_warn(const char *text, const char *path, StringList *warnings)
{
    static const char *const others[][2] = {
        {"PYRAMID_0", "u_pyramid0"}, {"FLOOD_0", "u_flood0"}, {"SCENE_BUFFER_0", "u_sceneBuffer0"}};

    for (size_t i = 0; text != NULL && i < COUNT_OF(others); i++)
        if (string_contains(text, others[i][0]) && glsl_mentions(text, others[i][1]))
            string_list_warn(warnings, (Place){.file = path},
                             "emberbake does not run glslViewer's %s pass, so %s reads a test card", others[i][0],
                             others[i][1]);
}
