/* Parses YAML and JSON into nodes, with libyaml. */
#include "base/encoding.h"
#include "base/file.h"
#include "document/node.h"

#include <ctype.h>
#include <string.h>
#include <yaml.h>

/* JSON is nearly a subset of the YAML that libyaml reads. This part closes the gap, so that one parser serves both. */

#define JSON_SPACE " \t\r\n"

enum { ESCAPE_LENGTH = 6, REPLACEMENT_CHARACTER = 0xfffd };

/* Whether libyaml refuses the character, even in a comment. */
static bool yaml_forbids_character(unsigned code)
{
    return (code < ' ' && strchr("\t\n\r", (int)code) == NULL) || (code >= 0x7f && code < 0xa0 && code != 0x85) ||
           code == 0xfffe || code == 0xffff;
}

/* The number in a \uXXXX escape; -1 if there is none here. */
static long escaped_code(const char *at)
{
    char digits[5] = "";

    if (!string_starts_with(at, "\\u") || strspn(at + 2, "0123456789abcdefABCDEF") < 4)
        return -1;
    memcpy(digits, at + 2, 4);
    return strtol(digits, NULL, 16);
}

/* JSON writes a character past U+FFFF as two escapes, which YAML does not allow. Returns how much was read. */
static size_t copy_escape(const char *at, Text *yaml)
{
    long high = escaped_code(at);
    long low = high >= 0xd800 && high < 0xdc00 ? escaped_code(at + ESCAPE_LENGTH) : -1;

    if (low >= 0xdc00 && low < 0xe000) {
        text_printf(yaml, "\\U%08lx", 0x10000 + ((high - 0xd800) << 10) + (low - 0xdc00));
        return 2 * (size_t)ESCAPE_LENGTH;
    }
    if (high == 0 || (high >= 0xd800 && high < 0xe000)) {
        text_printf(yaml, "\\u%04x", REPLACEMENT_CHARACTER);
        return ESCAPE_LENGTH;
    }
    text_append_bytes(yaml, at, 1 + (at[1] != '\0'));
    return 1 + (at[1] != '\0');
}

/* Returns what follows the string, or NULL if it does not end on its line. */
static const char *copy_string(const char *at, Text *yaml)
{
    text_append(yaml, "\"");
    for (at++; *at != '"';) {
        unsigned code = string_character_code(at);
        size_t length = string_character_length(at);
        bool breaks_a_line = code == 0x85 || code == 0x2028 || code == 0x2029;

        if (code == '\0' || code == '\n' || length == 0)
            return NULL;
        if (code == '\\')
            length = copy_escape(at, yaml);
        else if (breaks_a_line || yaml_forbids_character(code))
            text_printf(yaml, "\\u%04x", code);
        else
            text_append_bytes(yaml, at, length);
        at += length;
    }
    text_append(yaml, "\"");
    return at + 1;
}

/* libyaml takes no tab outside the outermost brackets. */
static const char *copy_space(const char *at, Text *yaml)
{
    for (; *at != '\0' && strchr(JSON_SPACE, *at) != NULL; at++)
        text_append_bytes(yaml, *at == '\t' ? " " : at, 1);
    return at;
}

/* libyaml finds a key by itself only if it is short, and on one line with its colon. Any other gets a "? " before it.
 */
static const char *copy_key_or_value(const char *at, Text *yaml)
{
    const size_t longest_plain_key = 1000;
    Text string = {0};
    const char *after = copy_string(at, &string);
    size_t gap = after != NULL ? strspn(after, JSON_SPACE) : 0;

    if (after != NULL && after[gap] == ':' &&
        (string.length + gap > longest_plain_key || memchr(after, '\n', gap) != NULL))
        text_append(yaml, "? ");
    text_append_bytes(yaml, string.data, string.length);
    text_free(&string);
    return after;
}

/* The length of a number, a word or a mark of JSON's; 0 if there is none here. */
static size_t token_length(const char *at)
{
    static const char *const words[] = {"true", "false", "null"};

    for (size_t i = 0; i < COUNT_OF(words); i++)
        if (string_starts_with(at, words[i]))
            return strlen(words[i]);
    return strchr("-0123456789", *at) != NULL ? strspn(at, "+-.0123456789eE") : strchr("{}[],:", *at) != NULL;
}

/* What follows a comment; NULL if none starts here. */
static const char *skip_comment(const char *at)
{
    if (string_starts_with(at, "//"))
        return string_next_line(at);
    return string_starts_with(at, "/*") && strstr(at + 2, "*/") != NULL ? strstr(at + 2, "*/") + 2 : NULL;
}

typedef enum { JSON_NOT, JSON_REWRITTEN, JSON_HAS_COMMENT } JsonVerdict;

/* If the text is made of JSON's tokens alone, appends it to `yaml` in a form that libyaml takes, line for line. If it
 * would be but for a comment, sets `comment` to where the first starts. */
static JsonVerdict json_rewrite_as_yaml(const char *text, Text *yaml, const char **comment)
{
    const char *at = copy_space(text, yaml);
    bool has_opened = false;
    long depth = 0;

    *comment = NULL;
    for (; at != NULL && *at != '\0'; at = at != NULL ? copy_space(at, yaml) : NULL) {
        size_t length = token_length(at);

        if (skip_comment(at) != NULL) {
            *comment = *comment != NULL ? *comment : at;
            at = skip_comment(at);
        } else if (!has_opened && *at != '{') {
            at = NULL;
        } else if (*at == '"') {
            at = copy_key_or_value(at, yaml);
        } else {
            has_opened = true;
            depth += (*at == '{' || *at == '[') - (*at == '}' || *at == ']');
            text_append_bytes(yaml, at, length);
            at = length > 0 ? at + length : NULL;
        }
    }
    if (at == NULL || !has_opened || depth != 0)
        return JSON_NOT;
    return *comment != NULL ? JSON_HAS_COMMENT : JSON_REWRITTEN;
}

/* From libyaml's events to nodes. */

enum { MOST_ANCHORS = 10000 };

/* libyaml follows YAML 1.1, where these end a line. In YAML 1.2, in JSON and in editors they do not. So while libyaml
 * reads the text, a character for private use stands in for each. */
static const unsigned SEPARATORS[] = {0x85, 0x2028, 0x2029};
enum { SEPARATOR_COUNT = COUNT_OF(SEPARATORS), FIRST_PRIVATE = 0xf0000, PRIVATE_COUNT = 0xfffe };

typedef struct {
    const char *name;
    const Node *node;
} Anchor;

typedef struct {
    yaml_parser_t yaml;
    yaml_event_t event;
    Arena *arena;
    const char *text;
    const char *name;
    const char *line;                    /* the start of a line of the text that has been parsed, to search on from */
    size_t line_number;                  /* of that line, from 0 */
    unsigned stand_ins[SEPARATOR_COUNT]; /* 0 if the text has no separator */
    ARRAY(Anchor) anchors;
    size_t nodes;
    bool is_foreign; /* it is another tool's JSON */
    Error *error;
} Parser;

/* Where the character at `at` is in a set like SEPARATORS; SEPARATOR_COUNT if it is not, or is not UTF-8. */
static size_t index_among(const unsigned *codes, const char *at)
{
    size_t index = string_character_length(at) > 1 ? 0 : SEPARATOR_COUNT;

    while (index < SEPARATOR_COUNT && codes[index] != string_character_code(at))
        index++;
    return index;
}

/* A copy, with each character of one such set replaced by its fellow in another. */
static char *exchange(const char *text, const unsigned *from, const unsigned *to)
{
    Text copy = {0};

    while (*text != '\0') {
        size_t index = index_among(from, text);

        if (index < SEPARATOR_COUNT)
            text_append_character(&copy, to[index]);
        else
            text_append_bytes(&copy, text, 1);
        text += index < SEPARATOR_COUNT ? string_character_length(text) : 1;
    }
    return text_release(&copy);
}

/* Chooses characters that the text does not hold, even as escapes. False if it needs none, or holds them all. */
static bool choose_stand_ins(const char *text, unsigned *stand_ins)
{
    if (strstr(text, "\xc2\x85") == NULL && strstr(text, "\xe2\x80\xa8") == NULL &&
        strstr(text, "\xe2\x80\xa9") == NULL)
        return false;

    bool *is_used = memory_allocate(PRIVATE_COUNT, sizeof *is_used);
    size_t count = 0;

    for (; *text != '\0'; text++) {
        char digits[9] = "";

        if (string_starts_with(text, "\\U"))
            memcpy(digits, text + 2, strnlen(text + 2, sizeof digits - 1));

        unsigned long code = digits[0] != '\0' ? strtoul(digits, NULL, 16) : string_character_code(text);
        if (code >= FIRST_PRIVATE && code < FIRST_PRIVATE + PRIVATE_COUNT)
            is_used[code - FIRST_PRIVATE] = true;
    }
    for (unsigned i = 0; i < PRIVATE_COUNT && count < SEPARATOR_COUNT; i++)
        if (!is_used[i])
            stand_ins[count++] = FIRST_PRIVATE + i;
    free(is_used);
    return count == SEPARATOR_COUNT;
}

static Place place_at(const Parser *parser, yaml_mark_t mark)
{
    return (Place){parser->name, (int)mark.line + 1, (int)mark.column + 1};
}

static const char *line_start(const char *text, size_t line)
{
    for (; line > 0; line--)
        text = string_next_line(text);
    return text;
}

static bool has_bare_color(const char *line)
{
    for (char before = ' '; *line != '\0' && *line != '\n'; before = *line++)
        if (*line == '#' && strchr(" [,", before) != NULL && strspn(line + 1, "0123456789abcdefABCDEF") >= 3)
            return true;
    return false;
}

static bool has_slash_comment(const char *line)
{
    for (char before = ' '; *line != '\0' && *line != '\n' && *line != '#'; before = *line++)
        if (strchr(" \t,{[", before) != NULL && (string_starts_with(line, "//") || string_starts_with(line, "/*")))
            return true;
    return false;
}

static unsigned original_code(const Parser *parser, const char *at)
{
    size_t index = index_among(parser->stand_ins, at);

    return index < SEPARATOR_COUNT ? SEPARATORS[index] : string_character_code(at);
}

/* A separator or a no-break space before the line's comment; or NULL. */
static const char *find_unseen(const Parser *parser, const char *line)
{
    for (; strchr("#\n", *line) == NULL; line++)
        if (index_among(parser->stand_ins, line) < SEPARATOR_COUNT || string_starts_with(line, "\xc2\xa0"))
            return line;
    return NULL;
}

static bool fail_syntax(const Parser *parser)
{
    const yaml_parser_t *yaml = &parser->yaml;
    yaml_mark_t mark = yaml->problem_mark;

    if (yaml->error == YAML_READER_ERROR)
        return FAIL_AT(parser->error, place_in_text(parser->name, parser->text, parser->text + yaml->problem_offset),
                       "not valid YAML: %s; remove the character", yaml->problem);

    const char *line = line_start(parser->text, mark.line);
    const char *problem = yaml->problem != NULL ? yaml->problem : "cannot parse";
    Place place = place_at(parser, mark);
    if (parser->is_foreign)
        return FAIL_AT(parser->error, place, "not valid JSON: %s; check its commas, brackets and quotes", problem);
    if (strstr(problem, "escape") != NULL || strstr(problem, "hexdecimal") != NULL) /* as libyaml spells it */
        return FAIL_AT(parser->error, place,
                       "a backslash between double quotes starts an escape; in a path, write forward slashes");
    for (size_t number = mark.line > 0 ? mark.line - 1 : 0; number <= mark.line; number++) {
        const char *start = line_start(parser->text, number);
        Place near = {parser->name, (int)number + 1, 1};

        if (string_starts_with(start, "======="))
            return FAIL_AT(parser->error, near, "a merge conflict's marker; keep one side, and remove this line");
        if (has_slash_comment(start))
            return FAIL_AT(parser->error, near, SLASH_COMMENT_MESSAGE);
        if (string_starts_with(start, "```"))
            return FAIL_AT(parser->error, near, "a code fence from Markdown; remove this line");

        const char *unseen = find_unseen(parser, start);
        if (unseen != NULL)
            return FAIL_AT(parser->error, place_in_text(parser->name, parser->text, unseen),
                           "not valid YAML: %s; the invisible U+%04X here is neither a space nor a line's end, so "
                           "retype it",
                           problem, original_code(parser, unseen));
    }
    if (memchr(line, '\t', strspn(line, " \t-")) != NULL)
        return FAIL_AT(parser->error, place, "a tab in the indentation; YAML indents with spaces");
    for (size_t number = mark.line > 0 ? mark.line - 1 : 0; number <= mark.line; number++)
        if (has_bare_color(line_start(parser->text, number)))
            return FAIL_AT(parser->error, ((Place){parser->name, (int)number + 1, 1}),
                           "an unquoted # starts a comment; put colours in quotes, as in \"#ff8800\"");
    if (yaml->context != NULL)
        return FAIL_AT(parser->error, place,
                       "not valid YAML: %s, %s that starts on line %zu; check brackets, "
                       "quotes and indentation",
                       problem, yaml->context, yaml->context_mark.line + 1);
    return FAIL_AT(parser->error, place, "not valid YAML: %s; check brackets, quotes and indentation", problem);
}

static bool next_event(Parser *parser)
{
    yaml_event_delete(&parser->event);
    return yaml_parser_parse(&parser->yaml, &parser->event) != 0 || fail_syntax(parser);
}

static Node *create_node(Parser *parser, NodeKind kind, Place place, int depth)
{
    Place here = place_at(parser, parser->event.start_mark);

    if (depth > LIMIT_NESTING)
        (void)FAIL_AT(parser->error, here, "nested more than %d deep; flatten it", LIMIT_NESTING);
    else if (++parser->nodes > LIMIT_NODES)
        (void)FAIL_AT(parser->error, here, "more than %d values, with aliases expanded; use fewer", LIMIT_NODES);
    else
        return node_create(parser->arena, kind, place);
    return NULL;
}

static Node *copy_node(Parser *parser, const Node *original, int depth)
{
    Node *copy = create_node(parser, original->kind, original->place, depth);
    if (copy == NULL)
        return NULL;

    copy->is_blank = original->is_blank;
    copy->text = original->text;
    copy->block_place = original->block_place;
    copy->key = original->key;
    copy->key_place = original->key_place;
    for (const Node *child = original->first; child != NULL; child = child->next) {
        Node *child_copy = copy_node(parser, child, depth + 1);
        if (child_copy == NULL)
            return NULL;
        node_append(copy, child_copy);
    }
    return copy;
}

static Node *expand_alias(Parser *parser, int depth)
{
    const char *name = (const char *)parser->event.data.alias.anchor;

    for (size_t i = parser->anchors.count; i-- > 0;)
        if (string_equal(parser->anchors.items[i].name, name))
            return copy_node(parser, parser->anchors.items[i].node, depth);
    (void)FAIL_AT(parser->error, place_at(parser, parser->event.start_mark),
                  "the alias *%s has no anchor; define &%s before it", name, name);
    return NULL;
}

static int compare_keys(const void *a, const void *b)
{
    const Node *first = *(const Node *const *)a;
    const Node *second = *(const Node *const *)b;
    int order = strcmp(first->key, second->key);

    if (order == 0)
        order = first->key_place.line - second->key_place.line;
    return order != 0 ? order : first->key_place.column - second->key_place.column;
}

static bool check_keys_differ(const Parser *parser, Node *map)
{
    enum { MOST_KEYS_WITH_REPEATS = 1000 }; /* since each removal walks the map */
    const Node **sorted = memory_allocate(map->count, sizeof(const Node *));
    size_t count = 0;
    bool ok = true;

    for (const Node *child = map->first; child != NULL; child = child->next)
        sorted[count++] = child;
    qsort(sorted, count, sizeof(const Node *), compare_keys);
    for (size_t i = 1; ok && i < count; i++) {
        if (!string_equal(sorted[i - 1]->key, sorted[i]->key) || isdigit((unsigned char)sorted[i]->key[0]))
            continue;
        if (parser->is_foreign && count <= MOST_KEYS_WITH_REPEATS)
            node_replace(map, sorted[i - 1], NULL);
        else
            ok = FAIL_AT(parser->error, sorted[i]->key_place, "the key '%s' is repeated from line %d; keep one of them",
                         sorted[i]->key, sorted[i - 1]->key_place.line);
    }
    free(sorted);
    return ok;
}

/* Adds the keys that `map` lacks from `source`: a map, or a list of maps. */
static bool merge_into(Parser *parser, Node *map, const Node *source, int depth)
{
    enum { MOST_MERGED_KEYS = 256 };

    if ((source->kind != NODE_MAP && source->kind != NODE_LIST) || map->count + source->count > MOST_MERGED_KEYS)
        return FAIL_AT(parser->error, source->place, "'<<' takes a map of at most %d keys, as in `<<: *base`",
                       MOST_MERGED_KEYS);

    for (const Node *child = source->first; child != NULL; child = child->next) {
        if (source->kind == NODE_LIST) {
            if (!merge_into(parser, map, child, depth))
                return false;
        } else if (node_get(map, child->key) == NULL) {
            Node *copy = copy_node(parser, child, depth + 1);
            if (copy == NULL)
                return false;
            node_append(map, copy);
        }
    }
    return true;
}

static Node *parse_node(Parser *parser, int depth);

static bool parse_map(Parser *parser, Node *map, int depth)
{
    Node merges = {.kind = NODE_LIST, .place = map->place};

    while (next_event(parser)) {
        if (parser->event.type == YAML_MAPPING_END_EVENT)
            return check_keys_differ(parser, map) && (merges.count == 0 || merge_into(parser, map, &merges, depth));

        const Node *key = parse_node(parser, depth + 1);
        if (key != NULL && key->kind != NODE_SCALAR)
            return FAIL_AT(parser->error, key->place, "a key must be a plain word; check the colons and brackets");

        Node *value = key != NULL && next_event(parser) ? parse_node(parser, depth + 1) : NULL;
        if (value == NULL)
            return false;
        value->key = key->text;
        value->key_place = key->place;
        node_append(string_equal(key->text, "<<") ? &merges : map, value);
    }
    return false;
}

static bool parse_list(Parser *parser, Node *list, int depth)
{
    while (next_event(parser)) {
        if (parser->event.type == YAML_SEQUENCE_END_EVENT)
            return true;

        Node *item = parse_node(parser, depth + 1);
        if (item == NULL)
            return false;
        node_append(list, item);
    }
    return false;
}

/* libyaml marks only the |. The block's indentation is what its first line with any text has lost. */
static Place block_place(Parser *parser, const char *text)
{
    size_t first = parser->event.start_mark.line + 1;
    size_t blank_lines = strspn(text, "\n");

    parser->line =
        line_start(parser->line != NULL ? parser->line : parser->text, first + blank_lines - parser->line_number);
    parser->line_number = first + blank_lines;

    size_t indent = strspn(parser->line, " ");
    size_t kept = strspn(text + blank_lines, " ");
    return (Place){parser->name, (int)first + 1, (int)(indent > kept ? indent - kept : 0) + 1};
}

static void parse_scalar(Parser *parser, Node *node)
{
    const char *text = (const char *)parser->event.data.scalar.value;
    bool plain = parser->event.data.scalar.style == YAML_PLAIN_SCALAR_STYLE;

    if (parser->event.data.scalar.style == YAML_LITERAL_SCALAR_STYLE && text[strspn(text, "\n")] != '\0')
        node->block_place = block_place(parser, text);
    node->is_blank = plain && text[0] == '\0';
    if (plain && (text[0] == '\0' || string_equal(text, "~") || string_equal(text, "null")))
        node->kind = NODE_NULL;
    else if (parser->stand_ins[0] != 0)
        node->text = arena_adopt(parser->arena, exchange(text, parser->stand_ins, SEPARATORS));
    else
        node->text = arena_string(parser->arena, text);
}

/* Parses the value that starts at the current event, and stops on its last event. */
static Node *parse_node(Parser *parser, int depth)
{
    const yaml_event_t *event = &parser->event;
    if (event->type == YAML_ALIAS_EVENT)
        return expand_alias(parser, depth);

    NodeKind kind = event->type == YAML_MAPPING_START_EVENT    ? NODE_MAP
                    : event->type == YAML_SEQUENCE_START_EVENT ? NODE_LIST
                                                               : NODE_SCALAR;
    const yaml_char_t *written = kind == NODE_MAP    ? event->data.mapping_start.anchor
                                 : kind == NODE_LIST ? event->data.sequence_start.anchor
                                                     : event->data.scalar.anchor;
    const char *anchor = written != NULL ? arena_string(parser->arena, (const char *)written) : NULL;
    Node *node = create_node(parser, kind, place_at(parser, event->start_mark), depth);
    if (node == NULL)
        return NULL;

    if (kind == NODE_SCALAR)
        parse_scalar(parser, node);
    else if (!(kind == NODE_MAP ? parse_map : parse_list)(parser, node, depth))
        return NULL;

    if (anchor != NULL && parser->anchors.count == MOST_ANCHORS) {
        (void)FAIL_AT(parser->error, node->place, "more than %d anchors; use fewer", MOST_ANCHORS);
        return NULL;
    }
    if (anchor != NULL)
        ARRAY_PUSH(&parser->anchors, (Anchor){anchor, node});
    return node;
}

static Node *parse_stream(Parser *parser)
{
    Node *root = node_create(parser->arena, NODE_NULL, (Place){parser->name, 1, 1});

    while (next_event(parser)) {
        if (parser->event.type == YAML_STREAM_END_EVENT)
            return root;
        if (parser->event.type != YAML_DOCUMENT_START_EVENT)
            continue;

        Node *document = next_event(parser) ? parse_node(parser, 0) : NULL;
        if (document == NULL)
            return NULL;
        if (root->kind != NODE_NULL && document->kind != NODE_NULL) {
            (void)FAIL_AT(parser->error, document->place, "a second document; remove the `---` or split the file");
            return NULL;
        }
        root = root->kind == NODE_NULL ? document : root;
    }
    return NULL;
}

static Node *parse_yaml(Arena *arena, const char *text, const char *name, bool is_foreign, Error *error)
{
    Parser parser = {.arena = arena, .text = text, .name = name, .is_foreign = is_foreign, .error = error};

    if (!yaml_parser_initialize(&parser.yaml)) {
        error_set(error, ERROR_ENVIRONMENT, "%s: libyaml could not start", name);
        return NULL;
    }

    char *exchanged = choose_stand_ins(text, parser.stand_ins) ? exchange(text, SEPARATORS, parser.stand_ins) : NULL;
    parser.text = exchanged != NULL ? exchanged : text;
    yaml_parser_set_input_string(&parser.yaml, (const unsigned char *)parser.text, strlen(parser.text));
    Node *root = parse_stream(&parser);

    yaml_event_delete(&parser.event);
    yaml_parser_delete(&parser.yaml);
    free(parser.anchors.items);
    free(exchanged);
    return root;
}

/* Some code pages, such as ISO-2022-JP, put control characters in a comment. Each becomes as many spaces. */
static void blank_forbidden_in_comments(char *text)
{
    bool in_comment = false;

    for (char *at = text; *at != '\0';) {
        size_t length = string_character_length(at);

        in_comment = (in_comment && *at != '\n') || (*at == '#' && (at == text || strchr(" \t\n", at[-1]) != NULL));
        if (in_comment && yaml_forbids_character(string_character_code(at)))
            memset(at, ' ', length);
        at += length > 0 ? length : 1;
    }
}

static Node *parse_text(Arena *arena, const char *text, const char *name, bool is_foreign, Error *error)
{
    Text yaml = {0};
    const char *comment = NULL;
    JsonVerdict json = json_rewrite_as_yaml(text, &yaml, &comment);
    Node *root = NULL;

    if (json == JSON_NOT) {
        text_clear(&yaml);
        text_append(&yaml, text);
        blank_forbidden_in_comments(yaml.data);
    }
    if (json == JSON_HAS_COMMENT)
        (void)FAIL_AT(error, place_in_text(name, text, comment),
                      "JSON has no comments; remove this one, or keep it as the value of a key that starts with x-");
    else
        root = parse_yaml(arena, yaml.data, name, is_foreign, error);
    text_free(&yaml);
    return root;
}

Node *node_parse(Arena *arena, const char *text, const char *name, Error *error)
{
    return parse_text(arena, text, name, false, error);
}

Node *node_parse_foreign(Arena *arena, const char *text, const char *name, Error *error)
{
    return parse_text(arena, text, name, true, error);
}

Node *node_read_file(Arena *arena, const char *path, Error *error)
{
    Text text = {0};
    bool ok = text_file_read(path, (size_t)LIMIT_DOCUMENT_MEGABYTES * MEGABYTE, &text, error);
    Node *root = ok ? node_parse(arena, text_string(&text), arena_string(arena, path), error) : NULL;

    text_free(&text);
    return root;
}
