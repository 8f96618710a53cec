#include "scene/shader_includes.h"

#include "base/directives.h"
#include "base/encoding.h"
#include "base/file.h"
#include "base/hash.h"
#include "base/path.h"
#include "scene/assets.h"
#include "scene/dialect.h"

enum { MOST_FILES = 1000 };

typedef struct {
    const FieldReader *reader;
    const Shader *shader;
    ARRAY(TextFile *) files; /* each that was included, once */
    ARRAY(Inclusion) inclusions;
    uint64_t hash; /* of their texts */
} Search;

static const char *join(const Search *search, const char *folder, const char *name)
{
    return arena_adopt(search->reader->arena, path_join(folder, name));
}

/* Bundlers let the name leave out its extension, or be a package's folder. */
static const char *find_in(const Search *search, const char *folder, const TextFile *holder, const char *name)
{
    const char *const endings[] = {"", ".glsl", path_extension(holder->found), "/index.glsl"};

    for (size_t i = 0; i < COUNT_OF(endings); i++) {
        const char *path =
            arena_adopt(search->reader->arena, string_printf("%s%s", join(search, folder, name), endings[i]));

        if (file_exists(path) && !file_is_folder(path))
            return path;
    }
    return NULL;
}

/* A name that starts with a slash is from a project's root, so only `include_paths` can hold it. */
static const char *find_path(const Search *search, const TextFile *holder, const char *name)
{
    const char *scene_folder = search->reader->assets->folder;
    const char *beside = holder->inline_place.start.file != NULL
                             ? scene_folder
                             : arena_adopt(search->reader->arena, path_folder(holder->found));

    const char *path = name[0] != '/' ? find_in(search, beside, holder, name) : NULL;

    for (size_t i = 0; path == NULL && i < search->shader->include_paths.count; i++)
        path = find_in(search, join(search, scene_folder, search->shader->include_paths.items[i]), holder,
                       name + (name[0] == '/'));
    return path;
}

/* Its path from the scene's folder, which is the same wherever the project is checked out. */
static const char *label_of(const Search *search, const char *path)
{
    char *from = file_resolve(search->reader->assets->folder);
    char *to = file_resolve(path);
    char *label = path_between(from, to);

    free(from);
    free(to);
    return arena_adopt(search->reader->arena, label);
}

static bool read_includes_of(Search *search, const TextFile *holder, bool is_conditional);

static const TextFile *read_file_once(Search *search, const char *path, Place place, bool is_conditional)
{
    const FieldReader *reader = search->reader;
    const char *label = label_of(search, path);
    Text text = {0};

    for (size_t i = 0; i < search->files.count; i++)
        if (string_equal(search->files.items[i]->path, label))
            return search->files.items[i];
    if (search->files.count == MOST_FILES) {
        (void)FAIL_AT(reader->error, place, "the shader includes more than %d files; use fewer", MOST_FILES);
        return NULL;
    }

    TextFile *file = arena_allocate(reader->arena, 1, sizeof *file);
    bool ok = text_file_read(path, MEGABYTE, &text, reader->error);
    *file = (TextFile){.path = label, .found = path, .text = arena_adopt(reader->arena, text_release(&text))};
    if (!ok) {
        error_locate(reader->error, place);
        return NULL;
    }
    ARRAY_PUSH(reader->assets->inputs, string_copy(path));
    ARRAY_PUSH(&search->files, file);
    search->hash = hash_string(search->hash, file->text);
    return read_includes_of(search, file, is_conditional) ? file : NULL;
}

static bool read_include(Search *search, const TextFile *holder, Directive line, bool is_conditional)
{
    const Dialect *dialect = search->shader->engine;
    Include include = directive_include(line);
    const char *name = arena_adopt(search->reader->arena, include.name);
    bool is_engines = name != NULL && dialect != NULL && bindings_find(dialect->includes, name) != NULL;
    const char *path = name != NULL && !(is_engines && include.is_slot) ? find_path(search, holder, name) : NULL;
    Place place = text_file_place(holder, line.start);

    if (path == NULL)
        return is_conditional || name == NULL || is_engines ||
               FAIL_AT(search->reader->error, place, INCLUDE_NOT_FOUND, name);

    const TextFile *file = read_file_once(search, path, place, is_conditional);
    ARRAY_PUSH(&search->inclusions, (Inclusion){holder->found, name, file});
    return file != NULL;
}

static bool read_includes_of(Search *search, const TextFile *holder, bool is_conditional)
{
    int depth = 0;

    for (Directive line = directive_first(holder->text); line.start != NULL; line = directive_next(line)) {
        depth += directive_depth_change(line);
        if (directive_is_include(line) && !read_include(search, holder, line, is_conditional || depth > 0))
            return false;
    }
    return true;
}

bool shader_read_includes(const FieldReader *reader, Shader *shader)
{
    Search search = {.reader = reader, .shader = shader};
    bool ok = true;

    for (size_t i = 0; ok && i < SHADER_FILE_COUNT; i++) {
        TextFile *file = (TextFile *)shader_file(shader, i);

        ok = file->text == NULL || read_includes_of(&search, file, false);
        file->includes_hash = search.hash;
    }
    shader->inclusions.items = arena_adopt(reader->arena, search.inclusions.items);
    shader->inclusions.count = search.inclusions.count;
    free(search.files.items);
    return ok;
}
