#include "glsl/spirv.h"

#include "base/hash.h"
#include "base/hash_map.h"
#include "glsl/hlsl.h"

#include <ctype.h>
#include <string.h>

/* The numbers are those of the SPIR-V specification. */
enum { MAGIC = 0x07230203, HEADER_WORDS = 5, BOUND_WORD = 3, MOST_IDS = 1 << 22 };
enum {
    OP_SOURCE_CONTINUED = 2,
    OP_SOURCE = 3,
    OP_NAME = 5,
    OP_MEMBER_NAME = 6,
    OP_ENTRY_POINT = 15,
    OP_TYPE_MATRIX = 24,
    OP_TYPE_ARRAY = 28,
    OP_TYPE_STRUCT = 30,
    OP_TYPE_POINTER = 32,
    OP_CONSTANT = 43,
    OP_VARIABLE = 59,
    OP_DECORATE = 71,
    OP_MEMBER_DECORATE = 72,
    OP_S_REM = 138,
    OP_S_MOD = 139,
    OP_F_REM = 140,
    OP_F_MOD = 141,
    OP_DECORATE_STRING = 5632,
};
enum {
    BLOCK = 2,
    ROW_MAJOR = 4,
    COLUMN_MAJOR = 5,
    BUILT_IN = 11,
    LOCATION = 30,
    BINDING = 33,
    SET = 34,
    SEMANTIC = 5635
};
enum { STORED_TEXTURE = 0, STORED_INPUT = 1, STORED_UNIFORM = 2, STORED_OUTPUT = 3, STORED_PUSH_CONSTANT = 9 };

enum { POSITION = 0 };

static const uint32_t EXECUTION_MODELS[STAGE_COUNT] = {0, 3, 4};

typedef struct {
    uint32_t opcode;
    const uint32_t *operands; /* NULL past the end, or where the module is damaged */
    size_t count;
} Instruction;

/* What the module says of one id. */
typedef struct {
    const char *name, *semantic;
    uint32_t location, set, binding;
    uint32_t pointee;             /* of a pointer type */
    uint32_t number;              /* a constant's value, or how many locations a matrix or an array takes */
    const uint32_t *member_types; /* of a struct, as are the next two */
    size_t members, variables;    /* how many it has, and how many are of its type */
    bool is_block, is_built_in, has_location, is_renamed;
} Id;

typedef struct {
    SpirvModule *module;
    ShaderStage stage;
    const char *hlsl;
    Id *ids;
    uint32_t bound;
    HashMap member_names, member_locations;
    bool has_sv_position; /* it gives that semantic, so POSITION is just a varying */
    HashMap taken;        /* the names of the inputs */
    Text added;           /* the instructions that go at the end */
} Reader;

static Instruction instruction_at(const Text *bytes, const uint32_t *word)
{
    size_t left = bytes->length / 4 - (size_t)(word - (const uint32_t *)(const void *)bytes->data);

    if (left == 0 || *word >> 16 == 0 || *word >> 16 > left)
        return (Instruction){0};
    return (Instruction){*word & 0xffff, word + 1, (*word >> 16) - 1};
}

static Instruction first_instruction(const Text *bytes)
{
    return instruction_at(bytes, (const uint32_t *)(const void *)bytes->data + HEADER_WORDS);
}

static Instruction next_instruction(const Text *bytes, Instruction instruction)
{
    return instruction_at(bytes, instruction.operands + instruction.count);
}

static uint32_t operand(Instruction instruction, size_t index)
{
    return index < instruction.count ? instruction.operands[index] : 0;
}

static void append_instruction(Text *bytes, Instruction instruction)
{
    uint32_t first = (uint32_t)(instruction.count + 1) << 16 | instruction.opcode;

    text_append_bytes(bytes, &first, sizeof first);
    text_append_bytes(bytes, instruction.operands, 4 * instruction.count);
}

bool spirv_is_module(const Text *bytes)
{
    return bytes->length >= sizeof(uint32_t[HEADER_WORDS]) && memcmp(bytes->data, &(uint32_t){MAGIC}, 4) == 0;
}

void spirv_drop_source(Text *bytes)
{
    Text kept = {0};

    text_append_bytes(&kept, bytes->data, sizeof(uint32_t[HEADER_WORDS]));
    for (Instruction each = first_instruction(bytes); each.operands != NULL; each = next_instruction(bytes, each)) {
        Instruction shortened = each;

        shortened.count = each.opcode == OP_SOURCE && each.count > 2 ? 2 : each.count;
        if (each.opcode != OP_SOURCE_CONTINUED)
            append_instruction(&kept, shortened);
    }
    text_free(bytes);
    *bytes = kept;
}

/* Reading. */

/* No instruction defines 0, so that stands for any id that is out of range. */
static Id *id_of(const Reader *reader, uint32_t number)
{
    return &reader->ids[number < reader->bound ? number : 0];
}

static char *string_at(const Reader *reader, Instruction instruction, size_t first)
{
    size_t room = first < instruction.count ? 4 * (instruction.count - first) : 0;

    return arena_adopt(&reader->module->arena,
                       string_printf("%.*s", (int)room, room > 0 ? (const char *)(instruction.operands + first) : ""));
}

/* As an identifier, or NULL if it is empty. */
static const char *name_at(const Reader *reader, Instruction instruction, size_t first)
{
    char *name = string_at(reader, instruction, first);

    for (char *letter = name; *letter != '\0'; letter++)
        if (!isalnum((unsigned char)*letter))
            *letter = '_';
    return name[0] != '\0' && !isdigit((unsigned char)name[0]) ? name : NULL;
}

static const char *member_name(const Reader *reader, uint32_t type, size_t index)
{
    return hash_map_get(&reader->member_names, hash_number(type, index));
}

static uint32_t locations_of(const Reader *reader, uint32_t type)
{
    return id_of(reader, type)->number > 0 ? id_of(reader, type)->number : 1;
}

static void read_decoration(Id *id, uint32_t decoration, uint32_t value)
{
    id->is_block |= decoration == BLOCK;
    id->is_built_in |= decoration == BUILT_IN;
    id->has_location |= decoration == LOCATION;
    id->location = decoration == LOCATION ? value : id->location;
    id->set = decoration == SET ? value : id->set;
    id->binding = decoration == BINDING ? value : id->binding;
}

static void read_instruction(Reader *reader, Instruction each)
{
    SpirvModule *module = reader->module;
    Id *id = id_of(reader, operand(each, 0));
    const char *name = NULL;

    switch (each.opcode) {
    case OP_ENTRY_POINT:
        if (operand(each, 0) == EXECUTION_MODELS[reader->stage])
            ARRAY_PUSH(&module->entries, string_copy(string_at(reader, each, 2)));
        break;
    case OP_NAME:
        id->name = name_at(reader, each, 1);
        break;
    case OP_MEMBER_NAME:
        name = name_at(reader, each, 2);
        if (name != NULL)
            hash_map_add(&reader->member_names, hash_number(operand(each, 0), operand(each, 1)), name);
        break;
    case OP_DECORATE:
        read_decoration(id, operand(each, 1), operand(each, 2));
        break;
    case OP_DECORATE_STRING:
        id->semantic = operand(each, 1) == SEMANTIC ? name_at(reader, each, 2) : id->semantic;
        break;
    case OP_MEMBER_DECORATE:
        if (operand(each, 2) == LOCATION && each.count > 3)
            hash_map_add(&reader->member_locations, hash_number(operand(each, 0), operand(each, 1)), each.operands + 3);
        name = operand(each, 2) == ROW_MAJOR ? member_name(reader, operand(each, 0), operand(each, 1)) : NULL;
        if (name != NULL)
            text_printf(&module->by_rows, "%s ", name);
        break;
    case OP_CONSTANT:
        id_of(reader, operand(each, 1))->number = operand(each, 2);
        break;
    case OP_TYPE_MATRIX:
        id->number = operand(each, 2);
        break;
    case OP_TYPE_ARRAY:
        id->number = locations_of(reader, operand(each, 1)) * id_of(reader, operand(each, 2))->number;
        break;
    case OP_TYPE_STRUCT:
        id->member_types = each.operands + 1;
        id->members = each.count - (each.count > 0);
        break;
    case OP_TYPE_POINTER:
        id->pointee = operand(each, 2);
        break;
    case OP_VARIABLE:
        id_of(reader, id->pointee)->variables++;
        name = operand(each, 2) == STORED_OUTPUT ? id_of(reader, operand(each, 1))->semantic : NULL;
        reader->has_sv_position |= name != NULL && hlsl_is_semantic(name, "SV_POSITION");
        break;
    default:
        break;
    }
}

/* Naming. SPIRV-Cross goes by the last name or decoration that it reads, wherever that stands. */

/* With a `member` below 0, the id itself is named. */
static void set_name(Reader *reader, uint32_t id, long member, const char *name)
{
    uint32_t words[16] = {id, (uint32_t)member};
    size_t first = member < 0 ? 1 : 2;
    size_t length = strnlen(name, 4 * (COUNT_OF(words) - first) - 1);

    words[1] = member < 0 ? 0 : words[1];
    memcpy(words + first, name, length);
    append_instruction(&reader->added,
                       (Instruction){member < 0 ? OP_NAME : OP_MEMBER_NAME, words, first + length / 4 + 1});
    id_of(reader, id)->is_renamed |= member < 0;
}

static void set_placeholder(Reader *reader, uint32_t id, long member, SpirvName name)
{
    char *placeholder = string_printf(SPIRV_NAME "%zux", reader->module->names.count);

    set_name(reader, id, member, placeholder);
    ARRAY_PUSH(&reader->module->names, name);
    hash_map_add(&reader->taken, hash_string(0, name.name), "");
    free(placeholder);
}

/* Some translators wrap a uniform in a block of one member with no name. */
static void name_block(Reader *reader, uint32_t variable, uint32_t type, const char *name)
{
    Arena *arena = &reader->module->arena;
    const Id *block = id_of(reader, type);

    for (size_t i = 0; i < block->members; i++) {
        const char *member = member_name(reader, type, i);

        if (member == NULL)
            member = block->members == 1 ? name : arena_adopt(arena, string_printf("%s_%zu", name, i));
        set_placeholder(reader, type, (long)i, (SpirvName){member, block->name != NULL ? block->name : name});
    }
    set_name(reader, variable, -1, arena_adopt(arena, string_printf(SPIRV_BLOCK "%u", variable)));
    set_name(reader, type, -1, arena_adopt(arena, string_printf(SPIRV_BLOCK "%u", type)));
}

/* SPIRV-Cross takes a block of varyings apart, and only a member with a location of its own keeps one. */
static void locate_members(Reader *reader, uint32_t type, uint32_t location)
{
    const Id *block = id_of(reader, type);

    for (uint32_t i = 0; i < block->members; i++) {
        const uint32_t *own = hash_map_get(&reader->member_locations, hash_number(type, i));

        location = own != NULL ? *own : location;
        append_instruction(&reader->added,
                           (Instruction){OP_MEMBER_DECORATE, (const uint32_t[]){type, i, LOCATION, location}, 4});
        location += locations_of(reader, block->member_types[i]);
    }
}

/* glslang takes a position for a varying if it is `inout`, or has the semantic of Direct3D 9. */
static void name_variable(Reader *reader, uint32_t number, uint32_t type, uint32_t storage)
{
    Arena *arena = &reader->module->arena;
    const Id *id = id_of(reader, number);
    const Id *pointee = id_of(reader, type);
    const char *name = id->semantic != NULL ? id->semantic : id->name;
    bool is_uniform = storage == STORED_UNIFORM || storage == STORED_PUSH_CONSTANT;
    bool is_given = storage == STORED_OUTPUT && id->semantic != NULL && reader->stage == VERTEX_STAGE;

    if (pointee->is_block && pointee->variables == 1 && id->has_location)
        locate_members(reader, type, id->location);
    if (id->is_built_in || (!is_uniform && !is_given && storage != STORED_TEXTURE && storage != STORED_INPUT))
        return;
    if (name == NULL)
        name = arena_adopt(arena, storage == STORED_INPUT ? string_printf("location%u", id->location)
                                  : storage == STORED_PUSH_CONSTANT
                                      ? string_copy("push_constant")
                                      : string_printf("set%u_binding%u", id->set, id->binding));
    if (id->semantic != NULL && storage == STORED_INPUT && reader->hlsl != NULL)
        name = arena_adopt(arena, hlsl_spelling(reader->hlsl, name));
    reader->module->has_inputs |= storage == STORED_INPUT;
    if (is_uniform && pointee->is_block && pointee->variables == 1)
        name_block(reader, number, type, name);
    else if (is_given && hlsl_is_semantic(name, reader->has_sv_position ? "SV_POSITION" : "POSITION"))
        append_instruction(&reader->added,
                           (Instruction){OP_DECORATE, (const uint32_t[]){number, BUILT_IN, POSITION}, 3});
    else if (is_given)
        set_name(reader, number, -1, arena_adopt(arena, string_printf(SEMANTIC_OUTPUT "%s", name)));
    else if ((is_uniform || pointee->members == 0) && !string_starts_with(name, "gl_"))
        set_placeholder(reader, number, -1, (SpirvName){name, NULL});
}

/* A variable or a function may have the name of a block's member, and gives way to it. */
static void rename_the_rest(Reader *reader)
{
    for (uint32_t number = 1; number < reader->bound; number++) {
        const Id *id = &reader->ids[number];

        if (id->name != NULL && !id->is_renamed && hash_map_get(&reader->taken, hash_string(0, id->name)) != NULL)
            set_name(reader, number, -1, arena_adopt(&reader->module->arena, string_printf("own_%s", id->name)));
    }
}

/* Texture units are chosen later, and a matrix's order in memory no longer matters. HLSL's remainder has the sign of
 * the dividend, and glslang gives it that of the divisor. */
static void copy_instruction(Text *bytes, Instruction each, bool is_hlsl)
{
    const uint32_t by_columns[] = {operand(each, 0), operand(each, 1), COLUMN_MAJOR};

    if (each.opcode == OP_DECORATE && (operand(each, 1) == BINDING || operand(each, 1) == SET))
        return;
    if (each.opcode == OP_MEMBER_DECORATE && operand(each, 2) == ROW_MAJOR)
        each = (Instruction){each.opcode, by_columns, COUNT_OF(by_columns)};
    if (is_hlsl && (each.opcode == OP_F_MOD || each.opcode == OP_S_MOD))
        each.opcode = each.opcode == OP_F_MOD ? OP_F_REM : OP_S_REM;
    append_instruction(bytes, each);
}

bool spirv_prepare(SpirvModule *module, const Text *bytes, ShaderStage stage, const char *hlsl)
{
    Reader reader = {module, stage, hlsl, .bound = ((const uint32_t *)(const void *)bytes->data)[BOUND_WORD]};
    size_t words = HEADER_WORDS;

    if (reader.bound == 0 || reader.bound > MOST_IDS)
        return false;
    reader.ids = memory_allocate(reader.bound, sizeof *reader.ids);
    text_append_bytes(&module->bytes, bytes->data, sizeof(uint32_t[HEADER_WORDS]));
    for (Instruction each = first_instruction(bytes); each.operands != NULL; each = next_instruction(bytes, each)) {
        read_instruction(&reader, each);
        copy_instruction(&module->bytes, each, hlsl != NULL);
        words += each.count + 1;
    }
    for (Instruction each = first_instruction(bytes); each.operands != NULL; each = next_instruction(bytes, each)) {
        if (each.opcode == OP_VARIABLE)
            name_variable(&reader, operand(each, 1), id_of(&reader, operand(each, 0))->pointee, operand(each, 2));
    }
    rename_the_rest(&reader);
    text_append_bytes(&module->bytes, text_string(&reader.added), reader.added.length);
    text_free(&reader.added);
    hash_map_free(&reader.member_names);
    hash_map_free(&reader.member_locations);
    hash_map_free(&reader.taken);
    free(reader.ids);
    return 4 * words == bytes->length;
}

void spirv_module_free(SpirvModule *module)
{
    text_free(&module->bytes);
    text_free(&module->by_rows);
    free(module->names.items);
    string_list_free(&module->entries);
    arena_free(&module->arena);
    *module = (SpirvModule){0};
}
