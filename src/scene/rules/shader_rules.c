/* Completes a scene's own shader: its dialect's defaults, and the files that it includes. Those are read with the
 * scene, as every other input is. */
#include "scene/rules/rules.h"

#include "base/directives.h"
#include "base/encoding.h"
#include "base/file.h"
#include "base/file_search.h"
#include "base/hash.h"
#include "base/hash_map.h"
#include "base/pasted.h"
#include "base/path.h"
#include "image/testcard.h"
#include "scene/fields/assets.h"
#include "scene/fields/dialect.h"

#include <string.h>

enum { MOST_FILES = 1000 };

#define INEXACT_PATH                                                                                                   \
    "no %s has exactly this path, so %s is used; write it with forward slashes and in its own letter case"

typedef struct {
    const FieldReader *reader;
    Shader *shader;
    ARRAY(const char *) folders; /* of `include_paths`, as they are opened */
    ARRAY(TextFile *) files;     /* each that was included, once */
    HashMap files_by_path;       /* by each spelling of it so far */
    ARRAY(Inclusion) inclusions;
    uint64_t hash; /* of their texts */
} Search;

/* Replaces the typographic quotes, dashes and spaces that come with text pasted from a web page. */
static void mend_text(const Search *search, TextFile *file)
{
    const FieldReader *reader = search->reader;
    const char *first = NULL;

    if (pasted_find(file->text, file->text + strlen(file->text)) == NULL)
        return;

    const char *mended = arena_adopt(reader->arena, pasted_mend(file->text, &first));
    if (first == NULL)
        return;
    search->shader->pasted = text_file_place(file, first);
    string_list_warn(reader->assets->warnings, search->shader->pasted,
                     "%s is not GLSL; it and any like it in this file are read as plain spaces and signs, or skipped. "
                     "Other compilers refuse them, so retype or remove them",
                     (const char *)arena_adopt(reader->arena, pasted_describe(first)));
    file->text = mended;
}

static bool find_folders(Search *search)
{
    const FieldReader *reader = search->reader;
    const Node *list = node_get(search->shader->source, "include_paths");

    for (const Node *item = list != NULL ? list->first : NULL; item != NULL; item = item->next) {
        const char *folder = arena_adopt(reader->arena, path_join(reader->assets->folder, item->text));

        if (!file_exists(folder)) {
            const char *found =
                arena_adopt(reader->arena, file_search(reader->assets->folder, item->text, reader->error));

            if (reader->error->kind != ERROR_NONE) {
                error_locate(reader->error, item->place);
                return false;
            }
            if (found != NULL)
                string_list_warn(reader->assets->warnings, item->place, INEXACT_PATH, "folder", found);
            folder = found != NULL ? found : folder;
        }
        ARRAY_PUSH(&search->folders, folder);
    }
    return true;
}

/* Bundlers let the name leave out its extension, or be a package's folder. With an `ambiguity` to fill in, the name is
 * taken as Windows would take it. */
static const char *find_in(const Search *search, const char *folder, const TextFile *holder, const char *name,
                           Error *ambiguity)
{
    const char *const endings[] = {"", ".glsl", path_extension(holder->found), "/index.glsl"};

    for (size_t i = 0; i < COUNT_OF(endings) && (ambiguity == NULL || ambiguity->kind == ERROR_NONE); i++) {
        char *whole = string_printf("%s%s", name, endings[i]);
        char *path = ambiguity != NULL ? file_search(folder, whole, ambiguity) : path_join(folder, whole);

        free(whole);
        if (path != NULL && file_exists(path) && !file_is_folder(path))
            return arena_adopt(search->reader->arena, path);
        free(path);
    }
    return NULL;
}

/* A name that starts with a slash is from a project's root, so only `include_paths` can hold it. */
static const char *find_path(const Search *search, const TextFile *holder, const char *name, Error *ambiguity)
{
    bool is_from_root = name[0] == '/' || (ambiguity != NULL && name[0] == '\\');
    const char *beside = holder->inline_place.start.file != NULL
                             ? search->reader->assets->folder
                             : arena_adopt(search->reader->arena, path_folder(holder->found));
    const char *path = !is_from_root ? find_in(search, beside, holder, name, ambiguity) : NULL;

    for (size_t i = 0; path == NULL && i < search->folders.count; i++)
        path = find_in(search, search->folders.items[i], holder, name + is_from_root, ambiguity);
    return path;
}

/* Its path from the scene's folder, which is the same wherever the project is checked out. */
static const char *label_of(const Search *search, const char *path)
{
    return arena_adopt(search->reader->arena, file_path_from(search->reader->assets->folder, path));
}

static bool read_includes_of(Search *search, const TextFile *holder, bool is_conditional);

/* A stage or a prelude may be included too. It then keeps its name, by which `#pragma once` knows it. */
static const char *name_of(const Search *search, const char *path, const char *label)
{
    for (size_t i = 0; i < SHADER_FILE_COUNT; i++) {
        const TextFile *file = shader_file(search->shader, i);

        if (file->path != NULL && file_is_same(file->found, path) && string_equal(label_of(search, file->found), label))
            return file->found;
    }
    return path;
}

static const TextFile *read_file_once(Search *search, const char *path, const TextFile *holder, Directive line,
                                      bool is_conditional)
{
    const FieldReader *reader = search->reader;
    const TextFile *known = hash_map_get(&search->files_by_path, hash_string(0, path));
    if (known != NULL)
        return known;

    const char *label = label_of(search, path);
    for (size_t i = 0; i < search->files.count; i++) {
        if (string_equal(search->files.items[i]->path, label)) {
            hash_map_add(&search->files_by_path, hash_string(0, path), search->files.items[i]);
            return search->files.items[i];
        }
    }
    if (search->files.count == MOST_FILES) {
        (void)FAIL_AT(reader->error, text_file_place(holder, line.start),
                      "the shader includes more than %d files; use fewer", MOST_FILES);
        return NULL;
    }

    TextFile *file = arena_allocate(reader->arena, 1, sizeof *file);
    Text text = {0};
    bool ok = text_file_read(path, MEGABYTE, &text, reader->error);
    *file = (TextFile){
        .path = label, .found = name_of(search, path, label), .text = arena_adopt(reader->arena, text_release(&text))};
    if (!ok) {
        error_locate(reader->error, text_file_place(holder, line.start));
        return NULL;
    }
    if (file->found == path)
        mend_text(search, file);
    else
        file->text =
            arena_adopt(reader->arena, pasted_mend(file->text, &(const char *){NULL})); /* it has its warning */
    ARRAY_PUSH(reader->assets->inputs, string_copy(path));
    ARRAY_PUSH(&search->files, file);
    search->hash = hash_string(search->hash, file->text);
    return read_includes_of(search, file, is_conditional) ? file : NULL;
}

static bool read_include(Search *search, const TextFile *holder, Directive line, Include include, bool is_conditional)
{
    const FieldReader *reader = search->reader;
    const Dialect *dialect = search->shader->engine;
    const char *name = arena_adopt(reader->arena, include.name);
    bool is_engines = dialect != NULL && bindings_find(dialect->includes, name) != NULL;
    const char *path = !(is_engines && include.is_slot) ? find_path(search, holder, name, NULL) : NULL;

    if (path == NULL && is_engines)
        return true;
    if (path == NULL) {
        Error ambiguity = {0};

        path = find_path(search, holder, name, &ambiguity);
        if (path == NULL && (is_conditional || include.is_optional))
            return true;
        if (ambiguity.kind != ERROR_NONE)
            return FAIL_AT(reader->error, text_file_place(holder, line.start), "%s", ambiguity.message);
        if (path == NULL)
            return FAIL_AT(reader->error, text_file_place(holder, line.start), INCLUDE_NOT_FOUND, name);
        string_list_warn(reader->assets->warnings, text_file_place(holder, line.start), INEXACT_PATH, "file", path);
    }

    const TextFile *file = read_file_once(search, path, holder, line, is_conditional);
    ARRAY_PUSH(&search->inclusions, (Inclusion){holder->found, name, file});
    return file != NULL;
}

static bool read_includes_of(Search *search, const TextFile *holder, bool is_conditional)
{
    Arena arena = {0};
    int depth = 0;
    bool ok = true;

    for (Directive line = directive_first(holder->text); ok && line.start != NULL; line = directive_next(line)) {
        Directive joined = directive_joined(line, &arena);
        Include include = directive_include(joined);

        depth += directive_depth_change(joined);
        ok = include.name == NULL || read_include(search, holder, line, include, is_conditional || depth > 0);
    }
    arena_free(&arena);
    return ok;
}

/* Fills in the shader's `inclusions`, and mends pasted characters in all its files. A name is looked for beside the
 * file that holds it, and then in `include_paths`; failing that, once more as Windows would take it. One that is not
 * found is an error here only outside any #if. The others are reported when a stage is joined, if it reaches them. */
static bool read_all_includes(const FieldReader *reader, Shader *shader)
{
    Search search = {.reader = reader, .shader = shader};
    bool ok = find_folders(&search);

    for (size_t i = 0; ok && i < SHADER_FILE_COUNT; i++) {
        TextFile *file = (TextFile *)shader_file(shader, i);

        if (file->text != NULL) {
            mend_text(&search, file);
            ok = read_includes_of(&search, file, false);
        }
        file->includes_hash = search.hash;
    }
    if (search.inclusions.count > 0)
        qsort(search.inclusions.items, search.inclusions.count, sizeof(Inclusion), inclusion_compare);
    shader->inclusions.items = arena_adopt(reader->arena, search.inclusions.items);
    shader->inclusions.count = search.inclusions.count;
    shader->included_files.items = arena_adopt(reader->arena, search.files.items);
    shader->included_files.count = search.files.count;
    hash_map_free(&search.files_by_path);
    free(search.folders.items);
    return ok;
}

/* Adds the dialect's binding for each name that the scene does not bind. */
static Bindings with_defaults(Arena *arena, Bindings own, Bindings defaults, Place place)
{
    Binding *all = arena_allocate(arena, own.count + defaults.count, sizeof *all);
    size_t count = 0;

    FOR_EACH (const Binding, binding, &own)
        all[count++] = *binding;
    FOR_EACH (const Binding, binding, &defaults) {
        if (bindings_find(own, binding->name) == NULL) {
            all[count] = *binding;
            all[count].place = place;
            all[count++].is_dialects = true;
        }
    }
    bindings_sort(all, count);
    return (Bindings){all, count};
}

static void apply_dialect(Arena *arena, Shader *shader, const DialectUse *use)
{
    shader->attributes = with_defaults(arena, shader->attributes, use->attributes, shader->engine->source->place);
    shader->uniforms = with_defaults(arena, shader->uniforms, use->uniforms, shader->engine->source->place);
    shader->sampling = (TextureSampling){use->textures.filter, use->textures.wrap, use->textures.mipmaps};
    shader->picture_sampling = extra_texture_sampling(&use->picture, shader->sampling);
    shader->is_y_up = use->y_axis == Y_UP;
    shader->alpha_in_use = use->alpha != SHADER_ALPHA_AUTO ? use->alpha : shader->engine->alpha;
}

/* The engine declares each of its samplers to suit what is bound to it. */
static void declare_sampler(Arena *arena, Dialect *dialect, const Binding *binding)
{
    const char *path = binding->extra.texture.path;
    TextureType type = binding->extra.type != TEXTURE_AUTO || path == NULL ? binding->extra.type
                       : string_equal(path, TESTCUBE_NAME)                 ? TEXTURE_CUBE
                       : string_equal(path, TESTVOLUME_NAME)               ? TEXTURE_3D
                                                                           : TEXTURE_2D;
    if (type <= TEXTURE_2D || dialect->prelude == NULL)
        return;

    const char *plain = arena_adopt(arena, string_printf("uniform sampler2D %s;", binding->name));
    const char *line = strstr(dialect->prelude, plain);
    if (line != NULL)
        dialect->prelude =
            arena_adopt(arena, string_printf("%.*sprecision highp %s;\nuniform %s %s;%s",
                                             (int)(line - dialect->prelude), dialect->prelude, SAMPLER_TYPES[type],
                                             SAMPLER_TYPES[type], binding->name, line + strlen(plain)));
}

static void warn_of_one_instance(const FieldReader *reader, const Shader *shader)
{
    if (shader->instances == 1 && shader_reads_instance(shader) && !GIVEN(shader, "instances"))
        string_list_warn(
            reader->assets->warnings, shader->source->place,
            "this shader reads gl_InstanceID, which is always 0 while one instance is drawn; give it 'instances'");
}

bool shader_complete(const FieldReader *reader, Shader *shader, bool is_pass)
{
    shader->alpha_in_use = SHADER_ALPHA_PREMULTIPLIED;
    if (shader->dialect > 0) {
        Dialect *dialect =
            dialect_load(reader, DIALECT_NAMES[shader->dialect], node_place_of(shader->source, "dialect"));
        if (dialect == NULL)
            return false;
        shader->engine = dialect;
        apply_dialect(reader->arena, shader, is_pass ? &shader->engine->pass : &shader->engine->emitter);
        FOR_EACH (const Binding, binding, &shader->uniforms)
            declare_sampler(reader->arena, dialect, binding);
    }
    if (shader->y_axis != Y_AUTO)
        shader->is_y_up = shader->y_axis == Y_UP;
    if (shader->alpha != SHADER_ALPHA_AUTO)
        shader->alpha_in_use = shader->alpha;

    /* An engine that works in premultiplied alpha loads its textures so. */
    bool premultiplies = shader->engine != NULL && shader->alpha_in_use == SHADER_ALPHA_PREMULTIPLIED;
    FOR_EACH (const Binding, binding, &shader->uniforms)
        if (premultiplies && binding->extra.texture.image != NULL && !GIVEN(&binding->extra, "premultiply"))
            ((Binding *)binding)->is_premultiplied = true;
    if (!read_all_includes(reader, shader))
        return false;
    warn_of_one_instance(reader, shader);
    return true;
}
