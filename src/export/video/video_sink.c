#include "export/video/video_sink.h"

#include "base/file.h"
#include "base/file_write.h"
#include "base/hash.h"
#include "base/hash_map.h"
#include "base/interrupt.h"
#include "base/process.h"
#include "export/files/stamp.h"
#include "image/edit.h"

#include <string.h>

enum { GIF_COLORS = 256 };
enum { BLEED_PIXELS = 8 }; /* past the reach of the filter that halves the chroma, and of an encoder's small blocks */

static bool has_pixel_pass(const Pipeline *pipeline)
{
    FOR_EACH (const Pass, pass, &pipeline->passes)
        if (pass->type == PASS_TYPE_PALETTE || pass->type == PASS_TYPE_PIXELATE)
            return true;
    return false;
}

bool scene_is_pixel_art(const Scene *scene)
{
    FOR_EACH (const Emitter, emitter, &scene->emitters)
        if (emitter->visible && (emitter->sprite.filter == FILTER_NEAREST || has_pixel_pass(&emitter->pipeline)))
            return true;
    return has_pixel_pass(&scene->pipeline);
}

bool video_check(const char *path, const StringList *arguments, Error *error)
{
    const VideoFormat *format = video_format_of(path);

    if (format == NULL)
        return FAIL_INPUT(
            error, "%s: no video format has this extension; end -o with .mp4, .webm, .mov, .gif, .apng or .webp", path);
    return format->filters == NULL || video_check_arguments(arguments, error);
}

AlphaMode video_alpha_mode(const char *path, const VideoOptions *options)
{
    const VideoFormat *format = video_format_of(path);

    if (!video_keeps_alpha(format, options))
        return ALPHA_PREMULTIPLIED;
    return format->alpha == VIDEO_ALPHA_FULL ? options->alpha : ALPHA_STRAIGHT;
}

typedef struct {
    Sink sink;
    const char *program;
    bool is_flat;
    bool bleeds;        /* a lossy encoder mixes the colour under clear pixels into their neighbours */
    bool counts_colors; /* of pixel art for a palette, until a frame has too many */
    StringList *warnings;
    uint64_t inputs;
    Extent size;
    StagedFiles output;
    Process ffmpeg;
} VideoSink;

/* Writes that ffmpeg accepted prove nothing: only its exit status tells. */
static bool stop_ffmpeg(VideoSink *sink, bool sent_all, Error *error)
{
    const StagedFile *file = &sink->output.items[0];
    Text failure = {0};
    bool ok = process_finish(&sink->ffmpeg, &failure) ||
              FAIL_ENVIRONMENT(error, "%s: %s failed %s", file->path, sink->program, failure.data);

    text_free(&failure);
    if (ok && (!sent_all || file_size(file->temporary->path) == 0))
        ok = FAIL_ENVIRONMENT(error, "%s: %s stopped %s; check --ffmpeg and --ffmpeg-arg", file->path, sink->program,
                              sent_all ? "without writing a video" : "before the last frame");
    return interrupt_check(error) && ok;
}

/* H.264's 4:2:0 needs even sides, so an odd one repeats its last pixel. */
static void make_sides_even(Image *image, Extent size)
{
    Image padded = image_make(image->width + 2, image->height + 2);

    image_paste(&padded, image, 1, 1, 1);
    image_free(image);
    *image = image_crop(&padded, (Rectangle){1, 1, size.width, size.height});
    image_free(&padded);
}

/* All that is under half opaque counts as one colour. */
static bool fits_palette(const Image *image)
{
    HashMap seen = {0};

    for (size_t i = 0; i < image_pixel_count(image) && seen.count <= GIF_COLORS; i++) {
        const uint8_t *pixel = &image->pixels[i * IMAGE_CHANNELS];

        hash_map_add(&seen, hash_bytes(1, pixel, pixel[3] < 128 ? 0 : 3), pixel);
    }

    bool fits = seen.count <= GIF_COLORS;
    hash_map_free(&seen);
    return fits;
}

static bool write_frame(Sink *base, int frame, Image image, Error *error)
{
    VideoSink *sink = (VideoSink *)base;

    if (image.width != sink->size.width || image.height != sink->size.height)
        make_sides_even(&image, sink->size);
    for (size_t i = 0; sink->is_flat && i < image_pixel_count(&image); i++)
        image.pixels[i * IMAGE_CHANNELS + 3] = 255;
    if (sink->bleeds)
        image_bleed(&image, &image, BLEED_PIXELS);
    if (sink->counts_colors && !fits_palette(&image)) {
        string_list_warn(sink->warnings, (Place){.file = sink->output.items[0].path},
                         "frame %d has more than a GIF's %d colours, so the pixel art is not exact; use .webp or "
                         ".apng, or a `palette` pass with fewer",
                         frame, GIF_COLORS);
        sink->counts_colors = false;
    }

    bool sent = descriptor_write(sink->ffmpeg.input, image.pixels, image_pixel_count(&image) * IMAGE_CHANNELS);
    image_free(&image);
    return sent || stop_ffmpeg(sink, false, error);
}

static bool finish(Sink *base, Error *error)
{
    VideoSink *sink = (VideoSink *)base;

    if (!stop_ffmpeg(sink, true, error))
        return false;
    if (!stamp_file(sink->output.items[0].temporary->path, sink->inputs, error)) {
        error_locate(error, (Place){.file = sink->output.items[0].path});
        return false;
    }
    return staged_commit(&sink->output, error);
}

static void destroy(Sink *base)
{
    VideoSink *sink = (VideoSink *)base;

    process_free(&sink->ffmpeg);
    staged_free(&sink->output);
    free(sink);
}

static bool start_ffmpeg(VideoSink *sink, const VideoFormat *format, Ratio fps, const VideoOptions *options,
                         Error *error)
{
    StringList arguments = video_command(format, options, sink->size, fps, sink->output.items[0].temporary->path);
    int failure = process_start(&sink->ffmpeg, arguments.items);
    string_list_free(&arguments);
    return failure == 0 || FAIL_ENVIRONMENT(error,
                                            "cannot run %s: %s; install ffmpeg (Debian and Ubuntu: apt install ffmpeg) "
                                            "or give its path with --ffmpeg",
                                            options->ffmpeg, strerror(failure));
}

static void warn_of_limits(const char *path, const Scene *scene, const VideoSink *sink, StringList *warnings)
{
    const VideoFormat *format = video_format_of(path);
    const Place place = {.file = path};
    double hidden = scene->background.channels[3];

    if (sink->size.width != scene->size.width || sink->size.height != scene->size.height)
        string_list_warn(warnings, place, "%s needs even sides, so the video is %d x %d", format->name,
                         sink->size.width, sink->size.height);
    if (format->fastest > 0 && scene->fps.numerator > (double)format->fastest * scene->fps.denominator)
        string_list_warn(warnings, place, "a %s plays at most %d frames a second, so some are dropped; use --fps %d",
                         format->name, format->fastest, format->fastest);
    if (scene_asks_for_transparency(scene) && format->alpha == VIDEO_ALPHA_NONE)
        string_list_warn(warnings, place,
                         "%s cannot be transparent, so it is laid over black; use .webm or .mov, or set a background",
                         format->name);
    if (format->alpha == VIDEO_ALPHA_ON_REQUEST && hidden > 0 && hidden < 1)
        string_list_warn(warnings, place,
                         "a %s cannot be partly transparent, so the background is %s; use .webp or .apng", format->name,
                         hidden < 0.5 ? "left out" : "opaque");
}

Sink *video_sink_create(const char *path, const Scene *scene, const VideoOptions *options, StringList *warnings,
                        Error *error)
{
    VideoSink *sink = memory_allocate(1, sizeof *sink);
    const VideoFormat *format = video_format_of(path);
    Extent size = scene->size;

    if (format->even_sides)
        size = (Extent){size.width + size.width % 2, size.height + size.height % 2};
    *sink = (VideoSink){.sink = {.write = write_frame, .finish = finish, .destroy = destroy},
                        .program = options->ffmpeg,
                        .is_flat = !video_keeps_alpha(format, options),
                        .bleeds = video_is_lossy(format, options) && video_keeps_alpha(format, options) &&
                                  video_alpha_mode(path, options) == ALPHA_STRAIGHT,
                        .counts_colors = options->wants_exact && format->fidelity == VIDEO_PALETTE,
                        .warnings = warnings,
                        .inputs = options->inputs,
                        .size = size};
    warn_of_limits(path, scene, sink, warnings);
    if (options->wants_exact && format->fidelity == VIDEO_LOSSY)
        string_list_warn(warnings, (Place){.file = path},
                         "%s is lossy, so the pixel art is not exact; use .webp, .apng or .gif, or accept the loss "
                         "by giving a --quality",
                         format->name);
    if (staged_add(&sink->output, path, "", 0, error) && start_ffmpeg(sink, format, scene->fps, options, error))
        return &sink->sink;
    destroy(&sink->sink);
    return NULL;
}
