#include "export/sink_video.h"

#include "base/file_write.h"
#include "base/interrupt.h"
#include "base/path.h"
#include "base/process.h"
#include "image/edit.h"

#include <string.h>
#include <sys/stat.h>

/* Tags alone are not enough: without the filter, ffmpeg converts by BT.601 and green comes back dull. ProRes
 * takes its tags from the frames, which is what setparams marks. */
#define BT709                                                                                                          \
    "-vf scale=out_color_matrix=bt709:out_range=tv:flags=bicubic+accurate_rnd+full_chroma_int+bitexact,"               \
    "setparams=colorspace=bt709:color_primaries=bt709:color_trc=bt709:range=tv "                                       \
    "-colorspace bt709 -color_primaries bt709 -color_trc bt709 -color_range tv"

enum { FASTEST_GIF = 50 }; /* frames a second; players slow down a delay under 2 hundredths */

static char *mp4_arguments(int quality, double fps)
{
    (void)fps;
    return string_printf(BT709 " -c:v libx264 -pix_fmt yuv420p -crf %.0f -movflags +faststart -f mp4",
                         51 - 0.41 * quality);
}

static char *webm_arguments(int quality, double fps)
{
    (void)fps;
    return string_printf(BT709 " -c:v libvpx-vp9 -pix_fmt yuva420p -b:v 0 -crf %.0f -cpu-used 3 -f webm",
                         63 - 0.6 * quality);
}

static char *prores_arguments(int quality, double fps)
{
    (void)fps;
    return string_printf(BT709 " -c:v prores_ks -profile:v 4444 -pix_fmt yuva444p10le -qscale:v %d -f mov",
                         2 + (100 - quality) / 5);
}

/* A palette for each frame: one for the whole clip would hold the whole clip in memory. */
static char *gif_arguments(int quality, double fps)
{
    return string_printf(
        "-vf "
        "%ssplit[a][b];[a]palettegen=stats_mode=single:reserve_transparent=0:max_colors=%.0f[p];[b][p]paletteuse=new=1 "
        "-gifflags -offsetting-transdiff -loop 0 -f gif",
        fps > FASTEST_GIF ? "fps=50," : "", maths_clamp(3.2 * quality, 4, 256));
}

static char *apng_arguments(int quality, double fps)
{
    (void)quality;
    (void)fps;
    return string_copy("-c:v apng -pix_fmt rgba -pred up -plays 0 -f apng");
}

static char *webp_arguments(int quality, double fps)
{
    (void)fps;
    return string_printf("-c:v libwebp_anim -pix_fmt bgra -lossless %d -quality %d -loop 0 -f webp", quality == 100,
                         quality == 100 ? 50 : quality);
}

typedef struct {
    const char *extension;
    char *(*arguments)(int quality, double fps); /* separated by spaces */
    bool flat, even_sides;
} VideoFormat;

/* GIF's alpha is one bit, which would cut every glow to a blob, so it is flat too. */
static const VideoFormat FORMATS[] = {
    {".mp4", mp4_arguments, true, true},      {".webm", webm_arguments, false, false},
    {".mov", prores_arguments, false, false}, {".gif", gif_arguments, true, false},
    {".apng", apng_arguments, false, false},  {".png", apng_arguments, false, false},
    {".webp", webp_arguments, false, false},
};

static const VideoFormat *format_of(const char *path)
{
    for (size_t i = 0; i < COUNT_OF(FORMATS); i++)
        if (path_has_extension(path, FORMATS[i].extension))
            return &FORMATS[i];
    return NULL;
}

bool video_check_path(const char *path, Error *error)
{
    return format_of(path) != NULL ||
           FAIL_INPUT(error,
                      "%s: no video format has this extension; end -o with .mp4, .webm, .mov, .gif, .apng or .webp",
                      path);
}

bool video_is_flat(const char *path)
{
    return format_of(path)->flat;
}

typedef struct {
    Sink sink;
    const VideoFormat *format;
    const char *program;
    Extent size;
    StagedFiles output;
    Process ffmpeg;
} VideoSink;

/* Writes that ffmpeg accepted prove nothing: only its exit status tells. */
static bool stop_ffmpeg(VideoSink *sink, bool sent_all, Error *error)
{
    const StagedFile *file = &sink->output.items[0];
    Text failure = {0};
    struct stat status;
    bool ok = process_finish(&sink->ffmpeg, &failure) ||
              FAIL_ENVIRONMENT(error, "%s: %s failed %s", file->path, sink->program, failure.data);

    text_free(&failure);
    if (ok && (!sent_all || stat(file->temporary->path, &status) != 0 || status.st_size == 0))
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

static bool write_frame(Sink *base, int frame, Image image, Error *error)
{
    VideoSink *sink = (VideoSink *)base;

    (void)frame;
    if (image.width != sink->size.width || image.height != sink->size.height)
        make_sides_even(&image, sink->size);
    for (size_t i = 0; sink->format->flat && i < image_pixel_count(&image); i++)
        image.pixels[i * IMAGE_CHANNELS + 3] = 255;

    bool sent = descriptor_write(sink->ffmpeg.input, image.pixels, image_pixel_count(&image) * IMAGE_CHANNELS);
    image_free(&image);
    return sent || stop_ffmpeg(sink, false, error);
}

static bool finish(Sink *base, Error *error)
{
    VideoSink *sink = (VideoSink *)base;

    return stop_ffmpeg(sink, true, error) && staged_commit(&sink->output, error);
}

static void destroy(Sink *base)
{
    VideoSink *sink = (VideoSink *)base;

    process_free(&sink->ffmpeg);
    staged_free(&sink->output);
    free(sink);
}

/* Frees the words. */
static void add_words(StringList *arguments, char *words)
{
    char *rest = NULL;

    for (const char *word = strtok_r(words, " ", &rest); word != NULL; word = strtok_r(NULL, " ", &rest))
        ARRAY_PUSH(arguments, string_copy(word));
    free(words);
}

/* x264's pixels depend on its number of threads, so that is pinned. "file:" keeps a name from being read as an option
 * or a protocol. -xerror makes a short last frame an error. */
static bool start_ffmpeg(VideoSink *sink, Ratio fps, const VideoOptions *options, Error *error)
{
    StringList arguments = {0};

    ARRAY_PUSH(&arguments, string_copy(options->ffmpeg));
    add_words(&arguments, string_printf("-hide_banner -loglevel error -xerror -y -f rawvideo -pixel_format rgba "
                                        "-video_size %dx%d -framerate %d/%d -i pipe:0 "
                                        "-fflags +bitexact -flags:v +bitexact -threads 4",
                                        sink->size.width, sink->size.height, fps.numerator, fps.denominator));
    add_words(&arguments, sink->format->arguments(options->quality, (double)fps.numerator / fps.denominator));
    for (size_t i = 0; i < options->arguments->count; i++)
        ARRAY_PUSH(&arguments, string_copy(options->arguments->items[i]));
    ARRAY_PUSH(&arguments, string_printf("file:%s", sink->output.items[0].temporary->path));
    ARRAY_PUSH(&arguments, NULL);

    int failure = process_start(&sink->ffmpeg, arguments.items);
    string_list_free(&arguments);
    return failure == 0 || FAIL_ENVIRONMENT(error,
                                            "cannot run %s: %s; install ffmpeg (Debian and Ubuntu: apt install ffmpeg) "
                                            "or give its path with --ffmpeg",
                                            options->ffmpeg, strerror(failure));
}

Sink *video_sink_create(const char *path, const Scene *scene, const VideoOptions *options, StringList *warnings,
                        Error *error)
{
    VideoSink *sink = memory_allocate(1, sizeof *sink);
    const VideoFormat *format = format_of(path);
    Extent size = scene->size;

    if (format->even_sides)
        size = (Extent){size.width + size.width % 2, size.height + size.height % 2};
    if (size.width != scene->size.width || size.height != scene->size.height)
        ARRAY_PUSH(warnings, string_printf("%s: warning: H.264 needs even sides, so the video is %d x %d", path,
                                           size.width, size.height));
    if (format->arguments == gif_arguments && scene->fps.numerator > (double)FASTEST_GIF * scene->fps.denominator)
        ARRAY_PUSH(
            warnings,
            string_printf("%s: warning: a GIF plays at most %d frames a second, so some are dropped; use --fps %d",
                          path, FASTEST_GIF, FASTEST_GIF));

    *sink =
        (VideoSink){.sink = {write_frame, finish, destroy}, .format = format, .program = options->ffmpeg, .size = size};
    if (staged_add(&sink->output, path, "", 0, error) && start_ffmpeg(sink, scene->fps, options, error))
        return &sink->sink;
    destroy(&sink->sink);
    return NULL;
}
