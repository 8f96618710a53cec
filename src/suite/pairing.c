#include "suite/pairing.h"

#include "base/glsl.h"
#include "base/hash.h"
#include "base/hash_map.h"
#include "base/path.h"
#include "glsl/declarations.h"
#include "starter/names.h"

#include <string.h>

#define STAGE_WORDS "vert vertex vs vsh vp v frag fragment fs fsh fp f geom geometry gs gsh glsl glslv glslf essl"
#define HLSL_STAGE_WORDS STAGE_WORDS " hlsl fx ps pixel"

char *pairing_key(const char *path)
{
    char *marked = string_printf("x/%s", path); /* or a first word such as "a" would be taken for a prefix */
    char *words = name_words(marked);
    bool is_hlsl =
        path_has_extension(path, ".hlsl") || path_has_extension(path, ".fx") || path_has_extension(path, ".ps");
    Text key = {0};

    for (const char *word = words + 1; *word != '\0'; word += strcspn(word, " ") + 1)
        if (glsl_find_name(is_hlsl ? HLSL_STAGE_WORDS : STAGE_WORDS, word, strcspn(word, " ")) == NULL)
            text_printf(&key, "%.*s ", (int)strcspn(word, " "), word);
    for (const char *letter = path; *letter != '\0'; letter++) /* those of other scripts make no words */
        if ((unsigned char)*letter > 127)
            text_append_bytes(&key, letter, 1);
    free(words);
    free(marked);
    return text_release(&key);
}

StageFile stage_file_make(SuiteShader *shader, const GlslFile *file, Arena *arena)
{
    StageFile made = {shader, arena_adopt(arena, pairing_key(shader->path)), .version = version_stated(file->text)};
    Declarations declared = declarations_find(file->text);
    bool writes = file->has_stage[VERTEX_STAGE];

    for (int stage = 0; stage < STAGE_COUNT; stage++) {
        made.has_stage[stage] = file->has_stage[stage];
        shader->stages[stage] = file->has_stage[stage] ? shader->path : NULL;
    }
    FOR_EACH (const Declaration, varying, &declared)
        if ((varying->kind == DECLARED_VARYING || varying->kind == (writes ? DECLARED_OUT : DECLARED_IN)) &&
            declarations_named(&declared, varying->name) == varying &&
            glsl_count_mentions(file->text, varying->name) > 1)
            ARRAY_PUSH(&made.varyings,
                       string_printf("%s %s%s", varying->type, varying->name, varying->is_array ? "[]" : ""));
    declarations_free(&declared);
    return made;
}

static bool is_only(const StageFile *file, ShaderStage stage)
{
    return file->has_stage[stage] &&
           (stage == GEOMETRY_STAGE || file->has_stage[VERTEX_STAGE] != file->has_stage[FRAGMENT_STAGE]);
}

static void join(const StageFile *file, const StageFile *other, ShaderStage stage)
{
    file->shader->stages[stage] = other->shader->path;
    other->shader->role = ROLE_STAGE;
}

static uint64_t hash_stem(const StageFile *file, ShaderStage stage)
{
    const char *path = file->shader->path;

    return hash_bytes(STAGE_COUNT + stage, path, (size_t)(path_extension(path) - path));
}

/* The very same stem comes first, since blur_v.frag may be a vertical blur that has a blur_v.vert. */
static void add_names(HashMap *map, const StageFile *file, ShaderStage stage)
{
    hash_map_add(map, hash_stem(file, stage), file);
    hash_map_add(map, hash_string(stage, file->key), file);
}

void pair_by_name(const StageFiles *files)
{
    HashMap by_key = {0};

    FOR_EACH (const StageFile, file, files)
        for (ShaderStage stage = 0; stage < FRAGMENT_STAGE; stage++)
            if (is_only(file, stage))
                add_names(&by_key, file, stage);
    FOR_EACH (const StageFile, file, files) {
        for (ShaderStage stage = 0; stage < FRAGMENT_STAGE && !file->has_stage[GEOMETRY_STAGE]; stage++) {
            const StageFile *other = hash_map_get(&by_key, hash_stem(file, stage));

            other = other != NULL ? other : hash_map_get(&by_key, hash_string(stage, file->key));
            if (other != NULL && file->shader->stages[stage] == NULL &&
                (stage == VERTEX_STAGE || file->shader->stages[VERTEX_STAGE] != NULL))
                join(file, other, stage);
        }
    }
    hash_map_free(&by_key);
}

static bool feeds(const StageFile *vertex, const StageFile *fragment)
{
    bool fits = is_only(vertex, VERTEX_STAGE) && is_only(fragment, FRAGMENT_STAGE) && fragment->varyings.count > 0 &&
                vertex->version.number == fragment->version.number && vertex->version.is_es == fragment->version.is_es;

    for (size_t i = 0; fits && i < fragment->varyings.count; i++)
        fits = string_list_contains(&vertex->varyings, fragment->varyings.items[i]);
    return fits;
}

/* A guess can stand in for one pair of coordinates, a colour and a normal. It cannot for the taps of a filter. */
static bool needs_its_own_varyings(const StageFile *fragment)
{
    size_t pairs = 0;

    for (size_t i = 0; i < fragment->varyings.count; i++) {
        const char *varying = fragment->varyings.items[i];

        if (strchr(varying, '[') != NULL ||
            !(string_starts_with(varying, "vec") || string_starts_with(varying, "float")))
            return true;
        pairs += string_starts_with(varying, "vec2");
    }
    return pairs > 1;
}

static bool is_named_for(const StageFile *vertex, const StageFile *fragment)
{
    return string_starts_with(fragment->key, vertex->key) ||
           name_has(path_name(vertex->shader->path), "default base$ common passthrough quad$ fullscreen main$");
}

/* The lower the better: the nearer folder, then the more alike name, then the fewer varyings that go unread. */
static long rank_pair(const StageFile *vertex, const StageFile *fragment)
{
    long alike = 0;

    while (vertex->key[alike] != '\0' && vertex->key[alike] == fragment->key[alike])
        alike++;
    while (alike > 0 && vertex->key[alike - 1] != ' ')
        alike--;
    return 1000000L * path_distance(vertex->shader->path, fragment->shader->path) - 100 * alike +
           (long)(vertex->varyings.count - fragment->varyings.count);
}

static const StageFile *find_vertex(const StageFiles *files, const StageFile *fragment)
{
    const StageFile *best = NULL;

    FOR_EACH (const StageFile, vertex, files)
        if (feeds(vertex, fragment) && (is_named_for(vertex, fragment) || needs_its_own_varyings(fragment)) &&
            (best == NULL || rank_pair(vertex, fragment) < rank_pair(best, fragment)))
            best = vertex;
    return best;
}

void pair_by_varyings(const StageFiles *files)
{
    FOR_EACH (const StageFile, file, files) {
        bool is_alone = is_only(file, FRAGMENT_STAGE) && file->shader->stages[VERTEX_STAGE] == NULL;
        const StageFile *vertex = is_alone ? find_vertex(files, file) : NULL;

        if (vertex != NULL)
            file->shader->borrowed = file->shader->stages[VERTEX_STAGE] = vertex->shader->path;
        if (vertex != NULL && vertex->varyings.count == file->varyings.count && is_named_for(vertex, file))
            vertex->shader->role = ROLE_STAGE;
    }
    FOR_EACH (const StageFile, file, files) {
        SuiteShader *shader = file->shader;
        bool is_alone = role_is_program(shader->role) && shader->stages[FRAGMENT_STAGE] == NULL &&
                        shader->stages[GEOMETRY_STAGE] == NULL;

        for (size_t i = 0; is_alone && i < files->count; i++)
            if (string_starts_with(file->key, files->items[i].key) && feeds(file, &files->items[i]) &&
                files->items[i].varyings.count + 1 >= file->varyings.count &&
                path_distance(shader->path, files->items[i].shader->path) == 0)
                shader->borrowed = shader->stages[FRAGMENT_STAGE] = files->items[i].shader->path;
    }
}

void stage_files_free(StageFiles *files)
{
    FOR_EACH (StageFile, file, files)
        string_list_free(&file->varyings);
    free(files->items);
}
