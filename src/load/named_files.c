/* Any mistake may be in the text, its syntax included. So it is only cut into words, and each word, and each run of
 * words on a line, is tried as a path. */
#include "load/named_files.h"

#include "base/encoding.h"
#include "base/file.h"
#include "base/file_search.h"
#include "base/hash.h"
#include "base/hash_map.h"
#include "base/interrupt.h"
#include "base/path.h"
#include "document/parameters.h"
#include "import/effect_images.h"
#include "import/import.h"
#include "import/libgdx/texture_atlas.h"

#include <ctype.h>
#include <limits.h>
#include <string.h>

#define BETWEEN_WORDS " \t\n,:;=&\"'[]{}<>()"

enum {
    LONGEST_RUN = 8,       /* words in one path */
    LONGEST_STEM = 40,     /* of a texture's name with no extension; a line of base64 is longer */
    MOST_SPELLINGS = 4096, /* of one path that has parameters in it */
    FARTHEST_VALUE = 32,   /* words from a parameter's name to its key `value` */
};

typedef struct {
    const char *start, *end;
    int line;
} Word;

typedef ARRAY(Word) WordList;

typedef struct {
    const char *folder; /* the scene's */
    WordList words;     /* the scene's, and then those of the options */
    StringList folders; /* those that are named: any may be one of `include_paths` */
    StringList *files;
    HashMap tried, found;
    HashMap listed;        /* the folders that were listed, and each name in them in lower case */
    const Reading *effect; /* NULL for a scene */
    bool uses_atlases;
    Arena arena;
} Search;

/* A line of an inline shader is no comment, and nor is a colour that lacks its quotes. */
static bool starts_comment(const char *line, const char *at)
{
    if (*at != '#' || (at > line && !isspace((unsigned char)at[-1])) || strspn(at + 1, "0123456789abcdefABCDEF") >= 3)
        return false;

    const char *word = at + 1 + strspn(at + 1, " \t");
    return !string_starts_with(word, "include") && !string_starts_with(word, "pragma");
}

static void split_into_words(const char *text, WordList *words)
{
    int number = words->count > 0 ? words->items[words->count - 1].line + 1 : 0;

    for (const char *line = text; *line != '\0'; line = string_next_line(line), number++) {
        const char *end = line + strcspn(line, "\n");
        char quote = '\0'; /* that is open */

        for (const char *at = line; at < end && (quote != '\0' || !starts_comment(line, at));) {
            size_t length = strcspn(at, BETWEEN_WORDS);
            size_t kept = length - (length > 0 && at[length - 1] == '\\'); /* which escapes a quote */

            if (kept > 0)
                ARRAY_PUSH(words, (Word){at, at + kept, number});
            if (*at == quote)
                quote = '\0';
            else if (quote == '\0' && (*at == '"' || *at == '\''))
                quote = *at;
            at += length > 0 ? length : 1;
        }
    }
}

/* The `count` words from `first`, with what stands between them. NULL if they are not on one line, or are too long. */
static char *join_run(const WordList *words, size_t first, size_t count)
{
    if (first + count > words->count)
        return NULL;

    const Word *start = &words->items[first];
    const Word *last = start + count - 1;
    if (last->line != start->line || last->end - start->start >= PATH_MAX)
        return NULL;
    return string_printf("%.*s", (int)(last->end - start->start), start->start);
}

static bool has_extension(const char *name)
{
    const char *extension = path_extension(name);

    return extension[0] == '.' && isalpha((unsigned char)extension[1]) && strpbrk(extension, BETWEEN_WORDS) == NULL;
}

static bool is_new(HashMap *seen, uint64_t hash)
{
    return hash_map_add(seen, hash, "") == NULL;
}

static void add_if_there(Search *search, const char *path)
{
    FileIdentity identity = path != NULL ? file_identity(path) : (FileIdentity){0};

    if (identity.exists && is_new(&search->found, hash_number(identity.device, identity.node)))
        ARRAY_PUSH(file_is_folder(path) ? &search->folders : search->files, string_copy(path));
}

static uint64_t hash_in_any_case(const char *folder, const char *name)
{
    char *folded = string_fold_case(name);
    uint64_t hash = hash_string(hash_string(0, folder), folded);

    free(folded);
    return hash;
}

/* A search for another spelling lists the folder each time, and most words are no file's name. */
static bool is_worth_a_search(Search *search, const char *folder, const char *written)
{
    if (strpbrk(written, "/\\") != NULL)
        return has_extension(written) || strchr(written, '\\') != NULL;

    StringList names = {0};
    Error no_such_folder;
    if (is_new(&search->listed, hash_string(0, folder)))
        folder_list(folder, &names, &no_such_folder);
    for (size_t i = 0; i < names.count; i++)
        hash_map_add(&search->listed, hash_in_any_case(folder, names.items[i]), "");
    string_list_free(&names);
    return hash_map_get(&search->listed, hash_in_any_case(folder, written)) != NULL;
}

static void try_path(Search *search, const char *folder, const char *written)
{
    char *path = path_join(folder, written);
    Error ambiguous;

    if (!file_exists(path) && is_worth_a_search(search, folder, written)) {
        free(path);
        path = file_search(folder, written, &ambiguous);
    }
    add_if_there(search, path);
    free(path);
}

/* Effects have their own ways to find a texture. An atlas adds itself and its page to the import's files. */
static void try_texture(Search *search, const char *written)
{
    Image region;

    if (has_extension(written) || (strlen(written) < LONGEST_STEM && isalpha((unsigned char)written[0])))
        add_if_there(search, texture_find_file(search->effect, written));
    if (search->uses_atlases && has_extension(written) &&
        gdx_atlas_find_image(search->effect, written, &region) == ATLAS_HAS_IT)
        image_free(&region);
}

/* `name`, `params.name` or `params.name.value`. An anchor's name is a word too. */
static bool is_key_of(const Word *word, const char *name, size_t length)
{
    const char *start = word->start + (string_starts_with(word->start, "params.") ? strlen("params.") : 0);

    return strncmp(start, name, length) == 0 &&
           (start + length == word->end || string_starts_with(start + length, ".value"));
}

static void try_name(Search *search, const char *name, int *spellings_left);

/* Puts the value that starts at a word in the place of the `length` bytes at `mention`. */
static void try_value(Search *search, const char *name, const char *mention, size_t length, size_t word,
                      int *spellings_left)
{
    for (size_t count = 1; count <= LONGEST_RUN && *spellings_left > 0; count++) {
        char *value = join_run(&search->words, word, count);
        if (value == NULL || strpbrk(value, ",{}") != NULL) {
            free(value);
            return;
        }

        char *spelling = string_printf("%.*s%s%s", (int)(mention - name), name, value, mention + length);
        --*spellings_left;
        try_name(search, spelling, spellings_left);
        free(spelling);
        free(value);
    }
}

/* A `$name` or an alias may stand for any value that is given to that name, by `params`, a variant or an option. */
static void try_values(Search *search, const char *name, const char *mention, int *spellings_left)
{
    const WordList *words = &search->words;
    size_t length = parameter_name_length(mention + 1);

    for (size_t i = 0; i<words->count && * spellings_left> 0; i++) {
        if (!is_key_of(&words->items[i], mention + 1, length))
            continue;
        for (size_t k = i; k < words->count && k < i + FARTHEST_VALUE; k++)
            if (k == i || words->items[k].start[-1] == '&' || is_key_of(&words->items[k], "value", strlen("value")))
                try_value(search, name, mention, length + 1, k + 1, spellings_left);
    }
}

static void try_name(Search *search, const char *name, int *spellings_left)
{
    const char *mention = name[0] == '*' ? name : strchr(name, '$'); /* an alias is a whole value */

    if (strlen(name) > PATH_MAX / LONGEST_RUN || interrupt_signal() != 0 ||
        !is_new(&search->tried, hash_string(0, name)))
        return;
    while (mention != NULL && parameter_name_length(mention + 1) == 0)
        mention = strchr(mention + 1, '$');

    if (mention != NULL) {
        char *path = path_join(search->folder, name); /* it may be no parameter after all */

        add_if_there(search, path);
        free(path);
        try_values(search, name, mention, spellings_left);
    } else if (search->effect != NULL) {
        try_texture(search, name);
    } else {
        try_path(search, search->folder, name);
    }
}

/* A run that is in quotes may have escapes in it. */
static void try_unquoted(Search *search, const char *start, const char *run, int *spellings_left)
{
    char quote = start[-1];
    if ((quote != '"' && quote != '\'') || start[strlen(run)] != quote || strpbrk(run, "\\'") == NULL)
        return;

    Error not_a_string;
    const char *quoted = arena_adopt(&search->arena, string_printf("%c%s%c", quote, run, quote));
    const Node *node = node_parse(&search->arena, quoted, "", &not_a_string);
    if (node != NULL)
        try_name(search, node->text, spellings_left);
}

/* Several words are taken for a path only if they end as a file's name does, or hold a slash, and no key is among them.
 */
static bool may_be_path(const char *run)
{
    bool is_one_word = strpbrk(run, BETWEEN_WORDS) == NULL;

    return is_one_word || (strstr(run, ": ") == NULL && (has_extension(run) || strchr(run, '/') != NULL));
}

static void try_words(Search *search)
{
    for (size_t first = 0; first < search->words.count; first++) {
        for (size_t count = 1; count <= LONGEST_RUN; count++) {
            char *run = join_run(&search->words, first, count);
            int spellings_left = MOST_SPELLINGS;

            if (run != NULL && may_be_path(run)) {
                try_name(search, run, &spellings_left);
                try_unquoted(search, search->words.items[first].start, run, &spellings_left);
            }
            free(run);
        }
    }
}

/* In a binary plist, a string of ASCII follows a byte that holds its length. */
static void list_binary_strings(const Text *bytes, Text *lines)
{
    enum { STRING = 0x50, LONG_STRING = 0x5f, ONE_BYTE_NUMBER = 0x10 };
    const uint8_t *data = (const uint8_t *)bytes->data;

    for (size_t at = 0; at + 2 < bytes->length; at++) {
        bool is_long = data[at] == LONG_STRING && data[at + 1] == ONE_BYTE_NUMBER;
        int length = is_long ? data[at + 2] : data[at] > STRING && data[at] < LONG_STRING ? data[at] - STRING : 0;
        char *string = string_printf("%.*s", length, bytes->data + at + (is_long ? 3 : 1));

        if (has_extension(string))
            text_printf(lines, "%s\n", string);
        free(string);
    }
}

/* Curly quotes and no-break spaces may be part of a name, or be the mistake. So a text that has them is added to
 * itself, with spaces in their place. */
static void add_plainer_copy(Text *text)
{
    static const char *const marks[] = {"\u00a0", "\u2018", "\u2019", "\u201c", "\u201d"};
    char *copy = string_copy(text_string(text));

    for (size_t i = 0; i < COUNT_OF(marks); i++)
        for (char *at = strstr(copy, marks[i]); at != NULL; at = strstr(at, marks[i]))
            memset(at, ' ', strlen(marks[i]));
    if (!string_equal(copy, text_string(text)))
        text_printf(text, "\n%s", copy);
    free(copy);
}

/* Starts with a line break, so that every word has a byte before it. Only a plain file can be read a second time. */
static const char *read_text(Search *search, const char *path, size_t limit, Text *bytes)
{
    MappedFile file = file_map(path);
    Text text = {0};
    Error not_text;

    if (file.length > 0 && file.length <= limit)
        text_append_bytes(bytes, file.bytes, file.length);
    file_unmap(&file);
    if (probe_binary_plist(bytes)) {
        list_binary_strings(bytes, &text);
    } else {
        text_append_bytes(&text, text_string(bytes), bytes->length);
        (void)encoding_normalize(&text, path, &not_text);
        add_plainer_copy(&text);
    }

    const char *result = arena_adopt(&search->arena, string_printf("\n%s", text_string(&text)));
    text_free(&text);
    return result;
}

/* Beside the file that holds the line, and in every folder that is named. */
static void try_include(Search *search, const char *holder, const char *name)
{
    const char *const endings[] = {"", ".glsl", path_extension(holder), "/index.glsl"};
    char *beside = path_folder(holder);

    for (size_t i = 0; i < COUNT_OF(endings); i++) {
        char *written = string_printf("%s%s", name + (name[0] == '/'), endings[i]);

        try_path(search, beside, written);
        for (size_t k = 0, count = search->folders.count; k < count; k++)
            try_path(search, search->folders.items[k], written);
        free(written);
    }
    free(beside);
}

/* The last two are glslify's. In a quoted shader, the word may have an escaped line break before it. */
static bool leads_to_include(const Word *word)
{
    static const char *const endings[] = {"include", "import", "require"};

    for (size_t i = 0; i < COUNT_OF(endings); i++) {
        size_t length = strlen(endings[i]);

        if ((size_t)(word->end - word->start) >= length && memcmp(word->end - length, endings[i], length) == 0)
            return true;
    }
    return false;
}

static void try_includes(Search *search, const char *holder)
{
    Text bytes = {0};
    WordList words = {0};

    split_into_words(read_text(search, holder, MEGABYTE, &bytes), &words);
    for (size_t i = 1; i < words.count && interrupt_signal() == 0; i++) {
        for (size_t count = 1; leads_to_include(&words.items[i - 1]) && count <= LONGEST_RUN; count++) {
            char *name = join_run(&words, i, count);

            if (name != NULL)
                try_include(search, holder, name);
            free(name);
        }
    }
    free(words.items);
    text_free(&bytes);
}

void named_files_find(const char *path, const OpenOptions *options, StringList *files)
{
    Search search = {.files = files};
    Import import = {0};
    Error unheard;
    const Reading reading = {&import, path, &options->import, &unheard};
    Text bytes = {0};
    size_t first = files->count;

    search.folder = arena_adopt(&search.arena, path_folder(path));
    add_if_there(&search, path);
    add_if_there(&search, options->import.texture);
    split_into_words(read_text(&search, path, (size_t)LIMIT_DOCUMENT_MEGABYTES * MEGABYTE, &bytes), &search.words);
    if (import_recognizes(path, &bytes)) {
        search.effect = &reading;
        search.uses_atlases = probe_libgdx(&bytes) || path_has_extension(path, ".p");
        try_words(&search);
        search.effect = NULL;
        hash_map_free(&search.tried);
        search.words.count = 0;
    }
    for (size_t i = 0; i < options->scene.override_count; i++)
        split_into_words(arena_adopt(&search.arena, string_printf("\n%s", options->scene.overrides[i].assignment)),
                         &search.words);
    try_words(&search);

    for (size_t i = first; i < files->count; i++) /* the list grows as it goes */
        try_includes(&search, files->items[i]);
    for (size_t i = 0; i < import.files.count; i++)
        add_if_there(&search, import.files.items[i]);

    text_free(&bytes);
    import_free(&import);
    free(search.words.items);
    string_list_free(&search.folders);
    hash_map_free(&search.tried);
    hash_map_free(&search.found);
    hash_map_free(&search.listed);
    arena_free(&search.arena);
}
