#include "glsl/usage.h"

#include "base/glsl.h"
#include "base/hash.h"
#include "glsl/live_lines.h"

static void note_file(ShaderUsage *usage, const SourceFile *file, const char *key, const char *owner)
{
    Arena *arena = &usage->arena;

    FOR_EACH (const UsedFile, used, &usage->files)
        if (string_equal(used->key, key))
            return;
    ARRAY_PUSH(
        &usage->files,
        (UsedFile){.key = arena_string(arena, key),
                   .name = arena_string(arena, file->shader.name),
                   .asked_as = file->asked_as != NULL ? arena_string(arena, file->asked_as) : NULL,
                   .owner = owner != NULL ? arena_string(arena, owner) : NULL,
                   .hash = glsl_hash(file->shader.text),
                   .is_stock = file->shader.is_stock,
                   .is_replacement = file->asked_as != NULL && !file->shader.is_stock && !file->shader.is_scenes});
}

void usage_note_files(ShaderUsage *usage, const GlslSource *source, const char *key, const char *owner)
{
    FOR_EACH (const SourceFile, file, &source->files) {
        bool is_shared = file->role == FILE_DIALECT || (file->role == FILE_INCLUDED && !file->shader.is_scenes);
        char *own_key = is_shared ? string_copy(file->asked_as)
                        : file->role == FILE_INCLUDED
                            ? string_printf("%s.includes.%s", key, file->asked_as)
                            : string_printf("%s%s", key, file->role == FILE_PRELUDE ? "_prelude" : "");

        note_file(usage, file, own_key, is_shared ? NULL : owner);
        free(own_key);
    }
}

/* Two files may hold the same text, so their names count too. */
bool usage_claim_lines(ShaderUsage *usage, const GlslSource *source)
{
    if (!usage->wants_lines)
        return false;

    uint64_t hash = hash_string(hash_string(0, source->files.items[0].shader.name), text_string(&source->text));
    FOR_EACH (const uint64_t, known, &usage->compiled_hashes)
        if (*known == hash)
            return false;
    ARRAY_PUSH(&usage->compiled_hashes, hash);
    return true;
}

void usage_note_lines(ShaderUsage *usage, const GlslSource *source, const char *log)
{
    Arena *arena = &usage->arena;

    for (size_t i = 0; i < source->files.count; i++)
        if (source->files.items[i].role != FILE_PRELUDE && source->files.items[i].role != FILE_DIALECT)
            ARRAY_PUSH(&usage->compiled, (CompiledFile){shader_text_copy(source->files.items[i].shader, arena),
                                                        arena_adopt(arena, live_lines_of_file(source, i, log))});
}

void usage_free(ShaderUsage *usage)
{
    free(usage->files.items);
    free(usage->compiled.items);
    free(usage->compiled_hashes.items);
    arena_free(&usage->arena);
    *usage = (ShaderUsage){0};
}
