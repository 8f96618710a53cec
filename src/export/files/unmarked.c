#include "export/files/unmarked.h"

#include "base/path.h"
#include "image/read.h"

#include <regex.h>
#include <string.h>

#define WHOLE "-?[0-9]+"
#define FOUR_WHOLE WHOLE ", " WHOLE ", " WHOLE ", " WHOLE
#define THOUSANDTHS WHOLE "\\.[0-9]{3}"
#define QUOTED "\".*\""

/* As regular expressions, each for a whole line. */
static const struct {
    const char *extension;
    const char *rare_line; /* each file has one, and other tools write none */
    const char *other_lines;
} LAYOUTS[] = {
    {".tres", "metadata/pivots = \\{",
     "\\[gd_resource type=\"SpriteFrames\" load_steps=[0-9]+ format=3]|"
     "\\[ext_resource type=\"Texture2D\" path=" QUOTED " id=\"[0-9]+\"]|"
     "\\[sub_resource type=\"AtlasTexture\" id=\"frame_[0-9]+\"]|atlas = ExtResource\\(\"[0-9]+\"\\)|"
     "(region|margin) = Rect2\\(" FOUR_WHOLE "\\)|filter_clip = true|\\[resource]|animations = \\[\\{|\"frames\": \\[|"
     "\\{\"duration\": 1\\.0, \"texture\": SubResource\\(\"frame_[0-9]+\"\\)}(, |],)|\"loop\": (true|false),|"
     "\"name\": &" QUOTED ",|\"speed\": [0-9]+\\.[0-9]{6}|}(, \\{|])?|" QUOTED ": Vector2\\(" THOUSANDTHS
     ", " THOUSANDTHS "\\),?"},
    {".atlas", "  origin: " WHOLE ", " WHOLE,
     "[^:]*|size: [0-9]+, [0-9]+|format: RGBA8888|filter: Linear, Linear|repeat: none|pma: (true|false)|"
     "  index: [0-9]+|  (bounds|offsets): " FOUR_WHOLE},
    {".xml",
     "  <SubTexture name=" QUOTED " x=\"[0-9]+\" y=\"[0-9]+\" width=\"[0-9]+\" height=\"[0-9]+\" frameX=\"" WHOLE
     "\" frameY=\"" WHOLE "\" frameWidth=\"[0-9]+\" frameHeight=\"[0-9]+\" pivotX=\"" THOUSANDTHS
     "\" pivotY=\"" THOUSANDTHS "\"/>",
     "<\\?xml version=\"1\\.0\" encoding=\"UTF-8\"\\?>|<TextureAtlas imagePath=\"[^\"]*\">|</TextureAtlas>"},
    {".css",
     "  [0-9]+\\.[0-9]{5}%(, 100%)? \\{ background-image: url\\(\"[^\"]*\"\\); background-position: " WHOLE "px " WHOLE
     "px; }",
     "(\\.|@keyframes sheet-)[^ ]* \\{|  (width|height): [0-9]+px;|  transform-origin: " THOUSANDTHS "% " THOUSANDTHS
     "%;|  animation: sheet-[^ ]*  [0-9]+\\.[0-9]{6}s step-end (infinite|forwards);|}"},
};

/* Git may have changed the line ends. */
static size_t count_lines(const char *text, const char *pattern)
{
    char *anchored = string_printf("^(%s)\r?$", pattern);
    regex_t expression;
    size_t count = 0;

    if (regcomp(&expression, anchored, REG_EXTENDED | REG_NOSUB) == 0) {
        for (; *text != '\0'; text = string_next_line(text)) {
            char *line = string_printf("%.*s", (int)strcspn(text, "\n"), text);

            count += regexec(&expression, line, 0, NULL, 0) == 0;
            free(line);
        }
        regfree(&expression);
    }
    free(anchored);
    return count;
}

static bool has_layout(const char *path, const char *rare_line, const char *other_lines)
{
    char *any_line = string_printf("()|%s|%s", rare_line, other_lines);
    Text text = {0};
    Error unreadable;
    bool found = file_size(path) > 0 && file_read(path, 64 * (size_t)MEGABYTE, &text, &unreadable) &&
                 count_lines(text.data, rare_line) > 0 &&
                 count_lines(text.data, any_line) == count_lines(text.data, ".*");

    text_free(&text);
    free(any_line);
    return found;
}

bool unmarked_is_metadata(const char *path)
{
    for (size_t i = 0; i < COUNT_OF(LAYOUTS); i++)
        if (path_has_extension(path, LAYOUTS[i].extension))
            return has_layout(path, LAYOUTS[i].rare_line, LAYOUTS[i].other_lines);
    return false;
}

/* For a string that may hold zero bytes. */
#define BYTES(string) (string), sizeof(string) - 1

static bool has_at(MappedFile file, size_t at, const char *bytes, size_t length)
{
    return file.length >= at + length && memcmp(file.bytes + at, bytes, length) == 0;
}

static bool holds(MappedFile file, const char *bytes, size_t length)
{
    return memmem(file.bytes, file.length, bytes, length) != NULL;
}

/* ffmpeg's table of colours, an endless loop, and then a first frame that has a table of its own. */
static bool is_our_gif(MappedFile file)
{
    const size_t flags_at = 10;
    const size_t loop_at = 781;
    const size_t frame_at = 808;
    const size_t frame_flags_at = 817;
    const int has_table = 0x80;

    return file.bytes[file.length - 1] != ';' || file.length <= flags_at ||
           (has_at(file, flags_at, BYTES("\xf7")) &&
            (file.length <= frame_flags_at ||
             (has_at(file, loop_at, BYTES("\x21\xff\x0bNETSCAPE2.0\3\1\0\0\0")) &&
              has_at(file, frame_at, BYTES(",\0\0\0\0")) && (file.bytes[frame_flags_at] & has_table) != 0)));
}

/* An endless loop over white, with no other chunk before it. */
static bool is_our_webp(MappedFile file)
{
    const size_t animation_at = 30;
    size_t declared =
        file.bytes[4] | (size_t)file.bytes[5] << 8 | (size_t)file.bytes[6] << 16 | (size_t)file.bytes[7] << 24;

    return file.length < declared + 8 || has_at(file, animation_at, BYTES("ANIM\6\0\0\0\xff\xff\xff\xff\0\0ANMF"));
}

/* RGBA, pixels whose shape is "0 to 1", as ffmpeg says of raw input, and an endless loop if there are several frames.
 */
static bool is_our_apng(MappedFile file)
{
    const size_t format_at = 24;
    const size_t shape_at = 37;
    const size_t animation_at = 58;
    const size_t plays_at = 66;

    return has_at(file, format_at, BYTES("\x08\x06")) && has_at(file, shape_at, BYTES("pHYs\0\0\0\0\0\0\0\1")) &&
           (!has_at(file, animation_at, BYTES("acTL")) || file.length < plays_at + 4 ||
            has_at(file, plays_at, BYTES("\0\0\0\0")));
}

/* ffmpeg signs a video with its version, except under `bitexact`, which emberbake always gives and people seldom do. */
bool unmarked_is_video(MappedFile file)
{
    if (has_at(file, 4, BYTES("ftypisom\0\0\2\0isom")) || has_at(file, 4, BYTES("ftypqt  \0\0\2\0qt  ")))
        return !holds(file, BYTES("\xa9too")) && !holds(file, BYTES("\xa9swr"));
    if (has_at(file, 0, BYTES("\x1a\x45\xdf\xa3")))
        return holds(file, BYTES("\x4d\x80\x84Lavf"));
    if (has_at(file, 0, BYTES("GIF89a")))
        return is_our_gif(file);
    return image_is_webp(file.bytes, file.length) ? is_our_webp(file) : is_our_apng(file);
}
