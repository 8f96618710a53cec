#include "export/files/ownership.h"

#include "base/file.h"
#include "base/path.h"
#include "export/video/video_formats.h"
#include "image/exr.h"
#include "image/read.h"
#include "image/tiff.h"
#include "import/find.h"

#include <ctype.h>
#include <endian.h>
#include <regex.h>
#include <string.h>

/* Knowing the outputs that releases wrote without a mark, so that the script which made them can replace them. Each
 * test asks for all that a release is known to have written, since any slack may cost a user's file. */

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
/* A video or animated image of version 1.0.0, or one of any version that was cut short and so has lost its stamp. */
static bool unmarked_is_video(MappedFile file)
{
    if (has_at(file, 4, BYTES("ftypisom\0\0\2\0isom")) || has_at(file, 4, BYTES("ftypqt  \0\0\2\0qt  ")))
        return !holds(file, BYTES("\xa9too")) && !holds(file, BYTES("\xa9swr"));
    if (has_at(file, 0, BYTES("\x1a\x45\xdf\xa3")))
        return holds(file, BYTES("\x4d\x80\x84Lavf"));
    if (has_at(file, 0, BYTES("GIF89a")))
        return is_our_gif(file);
    return image_is_webp(file.bytes, file.length) ? is_our_webp(file) : is_our_apng(file);
}

enum { MOST_TEXT_BYTES = 64 * MEGABYTE, LONGEST_NOTE = 256 };

#define FOREIGN_IMAGE "an image that emberbake is not known to have written"

/* Zero bytes go too, so that UTF-16 reads as text, and what a power cut leaves as blank. */
static char *without_space(const void *bytes, size_t length)
{
    const unsigned char *at = bytes;
    size_t searched = length < MOST_TEXT_BYTES ? length : MOST_TEXT_BYTES;
    char *text = memory_allocate(searched + 1, 1);

    for (size_t i = 0, kept = 0; i < searched; i++)
        if (at[i] != '\0' && !isspace(at[i]))
            text[kept++] = (char)at[i];
    return text;
}

/* As strsep does, at each star that has no backslash before it. */
static const char *next_piece(char **pattern)
{
    char *piece = *pattern;
    char *kept = piece;
    char *at = piece;

    for (; *at != '\0' && *at != '*'; at++) {
        at += at[0] == '\\' && at[1] == '*';
        *kept++ = *at;
    }
    *pattern = *at == '*' ? at + 1 : NULL;
    *kept = '\0';
    return piece;
}

/* Matches one alternative of a signature. The pattern is cut up in place. */
static bool matches_alternative(const char *text, char *pattern)
{
    for (bool anchored = true; pattern != NULL; anchored = false) {
        const char *piece = next_piece(&pattern);

        text = anchored ? (string_starts_with(text, piece) ? text : NULL) : strstr(text, piece);
        if (text == NULL)
            return false;
        text += strlen(piece);
    }
    return true;
}

/* The text has no white space. */
static bool matches(const char *text, const char *signature)
{
    char *alternatives = without_space(signature, strlen(signature));
    bool found = false;

    for (char *rest = alternatives; !found && rest != NULL;)
        found = matches_alternative(text, strsep(&rest, "|"));
    free(alternatives);
    return found;
}

bool ownership_file_matches(const char *path, const char *signature)
{
    MappedFile file = file_map(path);
    char *text = without_space(file.bytes, file.length);
    bool found = file.length > 0 && matches(text, signature);

    free(text);
    file_unmap(&file);
    return found;
}

static bool has_magic(MappedFile file, size_t at, const char *magic)
{
    return file.length >= at + strlen(magic) && memcmp(file.bytes + at, magic, strlen(magic)) == 0;
}

static bool is_golden(const char *path)
{
    const char *name = path_name(path);
    if (name[strspn(name, "0123456789")] != '.')
        return false;

    char *folder = path_folder(path);
    char *manifest = path_join(folder, MANIFEST_NAME);
    char *signature = string_printf(MANIFEST_SIGNATURE "*\"%s\":", name);
    bool listed = ownership_file_matches(manifest, signature);

    free(signature);
    free(manifest);
    free(folder);
    return listed;
}

static const char *describe_png(const Output *output, MappedFile file, PngFacts png)
{
    if (output->kind == OUTPUT_TEXT)
        return "an image";
    if (output->kind != OUTPUT_GOLDEN && is_golden(output->path))
        return "a golden";

    bool may_be_video = output->kind == OUTPUT_VIDEO && (png.is_animated || path_has_extension(output->path, ".apng"));
    return png.is_ours || (may_be_video && unmarked_is_video(file)) ? NULL : FOREIGN_IMAGE;
}

/* One that is cut short within its header may have lost the mark, and holds no picture. An attribute there is a name, a
 * type, a length of four bytes and a value. */
static bool is_our_exr(MappedFile file)
{
    size_t at = 8;

    while (at < file.length && file.bytes[at] != '\0') {
        uint32_t length = 0;

        for (int string = 0; string < 2 && at < file.length; string++)
            at += strnlen((const char *)file.bytes + at, file.length - at) + 1;
        if (at + sizeof length <= file.length)
            memcpy(&length, file.bytes + at, sizeof length);
        at += sizeof length + le32toh(length);
    }
    return at >= file.length || exr_inspect(file.bytes, file.length).is_ours;
}

static bool is_video(MappedFile file)
{
    return has_magic(file, 4, "ftyp") || has_magic(file, 0, "\x1a\x45\xdf\xa3");
}

static const char *describe_video(const Output *output, MappedFile file)
{
    static const char stamp[] = STAMP_KEYWORD " inputs=";

    if (holds(file, stamp, strlen(stamp)) || unmarked_is_video(file))
        return output->kind == OUTPUT_VIDEO ? NULL : "a video";
    return is_video(file) ? "a video that emberbake is not known to have written" : FOREIGN_IMAGE;
}

static bool is_other_image(MappedFile file)
{
    return image_is_jpeg(file.bytes, file.length) || image_is_tiff(file.bytes, file.length) ||
           has_magic(file, 0, "8BPS") || has_magic(file, 0, "BM") || has_magic(file, 0, "DDS ");
}

static bool has_any_extension(const char *path, const char *const *extensions)
{
    while (*extensions != NULL && !path_has_extension(path, *extensions))
        extensions++;
    return *extensions != NULL;
}

#define EXTENSIONS(...) ((const char *const[]){__VA_ARGS__, NULL})

/* The kinds of text that people write by hand, damaged ones too. NULL for any other. */
static const char *describe_source(const char *path, const char *text)
{
    if (matches(text, "*emitters:|*\"emitters\":[|*passes:*shader:"))
        return "a scene";
    if (has_any_extension(path, EXTENSIONS(".yaml", ".yml")))
        return "a scene or other YAML file";
    if (has_any_extension(path, EXTENSIONS(".plist", ".pex", ".p")) || file_is_scene(path))
        return "an effect";
    if (has_any_extension(path, EXTENSIONS(".vert", ".frag", ".glsl")) || matches(text, "*voidmain("))
        return "a shader";
    if (has_any_extension(path, EXTENSIONS(".html", ".htm")) || strcasestr(text, "<html") != NULL)
        return "a page that emberbake did not write";
    return matches(text, MANIFEST_SIGNATURE) ? "a manifest of goldens" : NULL;
}

static bool is_cut_short(const char *text)
{
    long depth = 0;

    for (const char *at = text; *at != '\0'; at++)
        depth += (*at == '{') - (*at == '}');
    return text[0] == '<' ? text[strlen(text) - 1] != '>' : depth > 0;
}

/* Whether the text agrees with one of the openings for as long as both last. */
static bool starts_like(const char *text, const char *openings)
{
    char *alternatives = without_space(openings, strlen(openings));
    bool found = false;

    for (char *rest = alternatives; !found && rest != NULL;) {
        const char *opening = strsep(&rest, "|");

        found = string_starts_with(text, opening) || string_starts_with(opening, text);
    }
    free(alternatives);
    return found;
}

/* Whether the text is safe to replace: a note that is no JSON or XML, an empty document, or one of ours cut short. */
static bool is_damaged_document(const Output *output, const char *text)
{
    if (output->openings == NULL || !has_any_extension(output->path, EXTENSIONS(".json", ".xml")))
        return false;
    return (strpbrk(text, "{[<") == NULL && strlen(text) <= LONGEST_NOTE) || string_equal(text, "{}") ||
           string_equal(text, "[]") || (is_cut_short(text) && starts_like(text, output->openings));
}

/* Under an image's or a video's name: a note such as a Git LFS pointer, or too few bytes to be a picture of any kind.
 */
static bool is_placeholder(const char *text)
{
    enum { SHORTEST_PICTURE = 16 };
    size_t length = 0;

    while (isprint((unsigned char)text[length]) && text[length] != '<')
        length++;
    return strlen(text) < SHORTEST_PICTURE || (text[length] == '\0' && length <= LONGEST_NOTE);
}

static const char *describe_text(const Output *output, const char *text)
{
    if (text[0] == '\0' || (output->signature != NULL && matches(text, output->signature)))
        return NULL;

    const char *source = describe_source(output->path, text);
    bool is_damaged = output->kind == OUTPUT_TEXT ? is_damaged_document(output, text)
                                                  : is_placeholder(text) && (video_format_of(output->path) != NULL ||
                                                                             path_has_extension(output->path, ".exr"));
    return source != NULL || is_damaged ? source : "a file that emberbake did not write";
}

static const char *describe_contents(const Output *output, MappedFile file)
{
    PngFacts png = png_inspect(file.bytes, file.length);

    if (png.is_png)
        return describe_png(output, file, png);
    if (has_magic(file, 0, EXR_MAGIC))
        return !is_our_exr(file)                                             ? FOREIGN_IMAGE
               : output->kind == OUTPUT_IMAGE || output->kind == OUTPUT_PAGE ? NULL
                                                                             : "an image";
    if (is_video(file) || has_magic(file, 0, "GIF8") || image_is_webp(file.bytes, file.length))
        return describe_video(output, file);
    if (is_other_image(file))
        return FOREIGN_IMAGE;

    char *text = without_space(file.bytes, file.length);
    const char *obstacle = describe_text(output, text);
    free(text);
    return obstacle;
}

const char *ownership_describe_obstacle(const Output *output)
{
    MappedFile file = file_map(output->path);
    const char *obstacle = file.bytes != NULL            ? describe_contents(output, file)
                           : file_size(output->path) > 0 ? "a file that cannot be read"
                                                         : NULL;

    file_unmap(&file);
    return obstacle;
}
