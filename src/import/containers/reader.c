#include "import/containers/reader.h"

#include "base/directives.h"
#include "base/encoding.h"
#include "base/file.h"
#include "base/file_search.h"
#include "base/file_write.h"
#include "base/glsl.h"
#include "base/hash.h"
#include "base/path.h"
#include "image/testcard.h"

#include <string.h>

enum { MOST_CODE_FILES = 1000 };

void container_free(Container *container)
{
    for (size_t i = 0; i < container->code_files.count; i++)
        hash_map_free(&container->code_files.items[i]->names);
    free(container->code_files.items);
    text_free(&container->inline_code);
    free(container->controls.items);
    free(container->images.items);
    string_list_free(&container->inputs);
    string_list_free(&container->warnings);
    arena_free(&container->arena);
    *container = (Container){0};
}

bool container_take_file(Container *container, const char *path)
{
    bool is_there = file_exists(path) && !file_is_folder(path) && !file_is_stream(path);

    if (is_there && !string_list_contains(&container->inputs, path))
        ARRAY_PUSH(&container->inputs, string_copy(path));
    return is_there;
}

const char *container_find_file(Container *container, const char *written, Place place, Error *error)
{
    const char *folder = arena_adopt(&container->arena, path_folder(place.file));
    const char *exact = arena_adopt(&container->arena, path_join(folder, written));

    if (container_take_file(container, exact))
        return exact;

    const char *path = arena_adopt(&container->arena, file_search(folder, written, error));
    if (path != NULL && container_take_file(container, path)) {
        string_list_warn(&container->warnings, place,
                         "no file has exactly this path, so %s is used; write it with forward slashes and in its own "
                         "letter case",
                         path);
        return path;
    }
    if (error->kind == ERROR_NONE)
        error_set(error, ERROR_INPUT, "there is no file '%s'; write its path from this file's folder", written);
    error_locate(error, place);
    return NULL;
}

char *container_scene_path(const Container *container, const char *path)
{
    char *folder = path_folder(container->options.scene_path);
    char *own_folder = path_folder(path);
    char *way = file_path_from(folder, own_folder);
    char *written = path_join(way, path_name(path));

    free(way);
    free(own_folder);
    free(folder);
    return written;
}

const char *container_main_picture(Container *container, const char *card)
{
    const char *texture = container->options.texture;

    container->takes_texture = true;
    if (texture == NULL || (testcard_is_named(texture) && !file_exists(texture)))
        return texture != NULL ? texture : card;
    return arena_adopt(&container->arena, container_scene_path(container, texture));
}

/* Code. */

static void list_names(CodeFile *file)
{
    size_t length = 0;

    for (const char *at = glsl_next_token(file->text, &length); length > 0; at = glsl_next_token(at, &length)) {
        if (string_starts_with(at, "#pragma"))
            length = strcspn(at, "\n");
        else
            hash_map_add(&file->names, hash_bytes(0, at, length), file);
        at += length;
    }
}

static const CodeFile *read_code_file(Container *container, const char *path, Error *error)
{
    FOR_EACH (CodeFile *const, known, &container->code_files)
        if (string_equal((*known)->path, path))
            return *known;
    if (container->code_files.count == MOST_CODE_FILES) {
        error_set(error, ERROR_INPUT, "with this there are more than %d files of code; use fewer", MOST_CODE_FILES);
        return NULL;
    }

    Text text = {0};
    CodeFile *file = arena_allocate(&container->arena, 1, sizeof *file);
    bool ok = text_file_read(path, MEGABYTE, &text, error);

    *file = (CodeFile){arena_string(&container->arena, path), arena_adopt(&container->arena, text_release(&text)), {0}};
    if (!ok)
        return NULL;
    list_names(file);
    ARRAY_PUSH(&container->code_files, file);
    container_take_file(container, path);
    return file;
}

typedef ARRAY(const CodeFile *) CodeFiles;

/* One file has one path here, however it is reached. */
static const char *find_include(Container *container, const CodeFile *holder, Directive line)
{
    const char *name = arena_adopt(&container->arena, directive_include(line).name);
    const char *folder = name != NULL ? arena_adopt(&container->arena, path_folder(holder->path)) : NULL;
    Error ambiguity;
    const char *path = name != NULL ? arena_adopt(&container->arena, file_search(folder, name, &ambiguity)) : NULL;

    return path != NULL && !file_is_folder(path) ? arena_adopt(&container->arena, file_path_from(".", path)) : NULL;
}

static bool add_with_includes(Container *container, const char *path, Place place, CodeFiles *files, Error *error)
{
    const CodeFile *file = read_code_file(container, path, error);

    if (file == NULL) {
        if (place.line > 0)
            error_locate(error, place);
        return false;
    }
    for (size_t i = 0; i < files->count; i++)
        if (files->items[i] == file)
            return true;
    ARRAY_PUSH(files, file);
    for (Directive line = directive_first(file->text); line.start != NULL; line = directive_next(line)) {
        const char *included = directive_is_include(line) ? find_include(container, file, line) : NULL;

        if (included != NULL &&
            !add_with_includes(container, included, place_in_text(file->path, file->text, line.start), files, error))
            return false;
    }
    return true;
}

bool container_read_code(Container *container, const char *path, Place place, Code *code, Error *error)
{
    CodeFiles files = {0};
    bool ok = add_with_includes(container, path, place, &files, error);

    *code = (Code){arena_adopt(&container->arena, files.items), files.count};
    return ok;
}

bool code_mentions(Code code, const char *name)
{
    uint64_t hash = hash_bytes(0, name, strlen(name));

    for (size_t i = 0; i < code.count; i++)
        if (hash_map_get(&code.items[i]->names, hash) != NULL)
            return true;
    return false;
}

/* Controls. */

bool check_identifier(const char *name, Place place, Error *error)
{
    return (name[0] != '\0' && name[parameter_name_length(name)] == '\0') ||
           FAIL_AT(error, place, "'%.80s' cannot be a name in GLSL; use letters, digits and underscores", name);
}

const Control *container_find_control(const Container *container, const char *name)
{
    FOR_EACH (const Control, control, &container->controls)
        if (string_equal(control->name, name))
            return control;
    return NULL;
}

bool container_add_control(Container *container, Control control, Error *error)
{
    if (container_find_control(container, control.name) != NULL)
        return true;
    if (container->controls.count == LIMIT_PARAMETERS)
        return FAIL_AT(error, control.place, "with this there are more than %d inputs; use fewer", LIMIT_PARAMETERS);
    for (size_t i = 0; i < control.count; i++) {
        double least = maths_min(control.least[i], control.most[i]);

        control.most[i] = maths_max(control.least[i], control.most[i]);
        control.least[i] = least;
    }
    ARRAY_PUSH(&container->controls, control);
    return check_identifier(control.name, control.place, error);
}
