#include "base/path.h"

#include "base/text.h"

#include <string.h>
#include <strings.h>

const char *path_name(const char *path)
{
    const char *slash = strrchr(path, '/');

    return slash != NULL ? slash + 1 : path;
}

const char *path_extension(const char *path)
{
    const char *name = path_name(path);
    const char *dot = strrchr(name, '.');

    return dot != NULL && dot != name ? dot : name + strlen(name);
}

char *path_stem(const char *path)
{
    const char *name = path_name(path);

    return string_printf("%.*s", (int)(path_extension(path) - name), name);
}

char *path_folder(const char *path)
{
    int length = (int)(path_name(path) - path);

    return length == 0 ? string_copy(".") : string_printf("%.*s", length > 1 ? length - 1 : 1, path);
}

bool path_has_extension(const char *path, const char *extension)
{
    return strcasecmp(path_extension(path), extension) == 0;
}

bool path_has_any_extension(const char *path, const char *const *extensions)
{
    while (*extensions != NULL && !path_has_extension(path, *extensions))
        extensions++;
    return *extensions != NULL;
}

char *path_join(const char *folder, const char *name)
{
    if (name[0] == '/' || folder[0] == '\0' || string_equal(folder, "."))
        return string_copy(name);
    return string_printf("%s%s%s", folder, folder[strlen(folder) - 1] == '/' ? "" : "/", name);
}

int path_distance(const char *a, const char *b)
{
    int steps = 0;

    for (; *a != '\0' && *a == *b; b++)
        a++;
    for (; *a != '\0'; a++)
        steps += *a == '/';
    for (; *b != '\0'; b++)
        steps += *b == '/';
    return steps;
}

char *path_between(const char *from, const char *to)
{
    Text way = {0};

    for (size_t length = 0; *from == '/' && from[1] != '\0'; from += length, to += length) {
        length = 1 + strcspn(from + 1, "/");
        if (strncmp(from, to, length) != 0 || (to[length] != '/' && to[length] != '\0'))
            break;
    }
    for (; *from != '\0'; from++)
        if (*from == '/' && from[1] != '\0')
            text_append(&way, way.length > 0 ? "/.." : "..");
    if (to[0] != '\0' && to[1] != '\0')
        text_append(&way, way.length > 0 ? to : to + 1);
    text_append(&way, way.length > 0 ? "" : ".");
    return text_release(&way);
}
