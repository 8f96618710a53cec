#include "export/files/stamp.h"

#include "base/file.h"
#include "base/file_write.h"
#include "base/hash.h"
#include "image/exr.h"

#include <errno.h>
#include <fcntl.h>
#include <inttypes.h>
#include <stdio.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>
#include <zlib.h>

/* The note is the keyword, a space, and the two hashes. Its length is even, as RIFF wants. */
#define NOTE_FORMAT STAMP_KEYWORD " inputs=%016" PRIx64 " content=%016" PRIx64
enum { NOTE_BYTES = sizeof STAMP_KEYWORD + 48, HASH_DIGITS = 16, SHORTEST_FILE = 32 };

static void append_big_endian(Text *bytes, uint64_t number, int length)
{
    while (length-- > 0)
        text_append_bytes(bytes, &(uint8_t){(uint8_t)(number >> 8 * length)}, 1);
}

static void wrap_for_png(Text *tail, const char *note)
{
    append_big_endian(tail, NOTE_BYTES, 4);
    text_printf(tail, "tEXt" STAMP_KEYWORD "%c%s", '\0', note + sizeof STAMP_KEYWORD);
    append_big_endian(tail, crc32(0, (const Bytef *)tail->data + 4, NOTE_BYTES + 4), 4);
    text_append_bytes(tail, "\0\0\0\0IEND\xae\x42\x60\x82", 12);
}

/* A comment extension, then the trailer. */
static void wrap_for_gif(Text *tail, const char *note)
{
    text_printf(tail, "\x21\xfe%c%s%c;", NOTE_BYTES, note, '\0');
}

static void wrap_for_riff(Text *tail, const char *note)
{
    text_printf(tail, "embk%c%c%c%c%s", NOTE_BYTES, '\0', '\0', '\0', note);
}

static void wrap_for_mp4(Text *tail, const char *note)
{
    append_big_endian(tail, 8 + NOTE_BYTES, 4);
    text_printf(tail, "free%s", note);
}

/* A Void element. */
static void wrap_for_matroska(Text *tail, const char *note)
{
    text_printf(tail, "\xec%c%s", 0x80 | NOTE_BYTES, note);
}

/* Readers find the pixels by a table of offsets, and never look past the last. */
static void wrap_for_exr(Text *tail, const char *note)
{
    text_append(tail, note);
}

/* Adds to a number of `length` bytes, whose lowest byte is at `lowest` and whose others follow in `direction`. */
static void add_to_number(uint8_t *lowest, int length, int direction, size_t added)
{
    for (; length > 0; length--, lowest += direction) {
        added += *lowest;
        *lowest = (uint8_t)added;
        added >>= 8;
    }
}

static void grow_riff(uint8_t *bytes, size_t length, size_t added)
{
    (void)length;
    add_to_number(bytes + 4, 4, 1, added);
}

/* ffmpeg gives the Segment a size of eight bytes. One that starts with all bits set is unknown, and stays so. */
static void grow_matroska(uint8_t *bytes, size_t length, size_t added)
{
    const size_t searched = 128;
    uint8_t *segment = memmem(bytes, length < searched ? length : searched, "\x18\x53\x80\x67\x01\0", 6);

    if (segment != NULL && segment + 12 <= bytes + length)
        add_to_number(segment + 11, 7, -1, added);
}

typedef struct {
    size_t magic_at;
    const char *magic;
    size_t closing_bytes;                                      /* what ends the file; the stamp goes before them */
    void (*wrap)(Text *tail, const char *note);                /* writes the stamp, and the closing bytes again */
    void (*grow)(uint8_t *bytes, size_t length, size_t added); /* corrects a stored length; may be NULL */
} Container;

static const Container CONTAINERS[] = {
    {0, "\x89PNG", 12, wrap_for_png, NULL}, {0, EXR_MAGIC, 0, wrap_for_exr, NULL},
    {0, "GIF8", 1, wrap_for_gif, NULL},     {8, "WEBP", 0, wrap_for_riff, grow_riff},
    {4, "ftyp", 0, wrap_for_mp4, NULL},     {0, "\x1a\x45\xdf\xa3", 0, wrap_for_matroska, grow_matroska},
};

static const Container *container_of(const uint8_t *bytes, size_t length)
{
    for (size_t i = 0; length >= SHORTEST_FILE && i < COUNT_OF(CONTAINERS); i++)
        if (memcmp(bytes + CONTAINERS[i].magic_at, CONTAINERS[i].magic, strlen(CONTAINERS[i].magic)) == 0)
            return &CONTAINERS[i];
    return NULL;
}

/* What follows the first `kept` bytes of a stamped file. */
static Text make_tail(const Container *container, const uint8_t *bytes, size_t kept, uint64_t inputs)
{
    char note[NOTE_BYTES + 1];
    Text tail = {0};

    snprintf(note, sizeof note, NOTE_FORMAT, inputs, hash_bytes(inputs, bytes, kept));
    container->wrap(&tail, note);
    return tail;
}

static size_t tail_length(const Container *container)
{
    Text tail = make_tail(container, NULL, 0, 0);
    size_t length = tail.length;

    text_free(&tail);
    return length;
}

/* Corrects the bytes in place, and returns how many of them are to stay, before `tail`. */
static size_t prepare(uint8_t *bytes, size_t length, uint64_t inputs, Text *tail)
{
    const Container *container = container_of(bytes, length);
    if (container == NULL)
        return length;

    if (container->grow != NULL)
        container->grow(bytes, length, tail_length(container));
    *tail = make_tail(container, bytes, length - container->closing_bytes, inputs);
    return length - container->closing_bytes;
}

void stamp_bytes(Text *file, uint64_t inputs)
{
    Text tail = {0};

    file->length = prepare((uint8_t *)file->data, file->length, inputs, &tail);
    text_append_bytes(file, tail.data, tail.length);
    text_free(&tail);
}

/* Only the first bytes are ever corrected, so a private mapping serves, and those are written back. */
bool stamp_file(const char *path, uint64_t inputs, Error *error)
{
    const size_t corrected = 256;
    int descriptor = open(path, O_RDWR | O_CLOEXEC);
    off_t end = descriptor >= 0 ? lseek(descriptor, 0, SEEK_END) : -1;
    uint8_t *bytes = end > 0
                         ? mmap(NULL, (size_t)end, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_NORESERVE, descriptor, 0)
                         : MAP_FAILED;
    Text tail = {0};
    size_t kept = bytes != MAP_FAILED ? prepare(bytes, (size_t)end, inputs, &tail) : 0;

    bool ok = (bytes != MAP_FAILED && lseek(descriptor, 0, SEEK_SET) == 0 &&
               descriptor_write(descriptor, bytes, kept < corrected ? kept : corrected) &&
               lseek(descriptor, (off_t)kept, SEEK_SET) >= 0 && descriptor_write(descriptor, tail.data, tail.length)) ||
              FAIL_ENVIRONMENT(error, "cannot write: %s", strerror(errno));

    if (bytes != MAP_FAILED)
        munmap(bytes, (size_t)end);
    if (descriptor >= 0)
        close(descriptor);
    text_free(&tail);
    return ok;
}

static bool read_mapped(MappedFile file, uint64_t *inputs)
{
    static const char label[] = "inputs=";
    const Container *container = container_of(file.bytes, file.length);
    if (container == NULL)
        return false;

    size_t length = tail_length(container);
    if (length > file.length)
        return false;

    const uint8_t *stored = file.bytes + file.length - length;
    const char *found = memmem(stored, length - HASH_DIGITS, label, strlen(label));
    char digits[HASH_DIGITS + 1] = "";
    if (found == NULL)
        return false;

    memcpy(digits, found + strlen(label), HASH_DIGITS);
    *inputs = strtoull(digits, NULL, 16);
    Text expected = make_tail(container, file.bytes, file.length - length, *inputs);
    bool same = memcmp(expected.data, stored, length) == 0;
    text_free(&expected);
    return same;
}

bool stamp_read(const char *path, uint64_t *inputs)
{
    MappedFile file = file_map(path);
    bool found = read_mapped(file, inputs);

    file_unmap(&file);
    return found;
}
