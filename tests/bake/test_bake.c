/* The baking engine as a library: requests that are filled in from C, and heard through a listener. */
#include "bake/bake.h"
#include "base/file.h"
#include "image/png.h"
#include "support.h"

#include <pthread.h>
#include <stdatomic.h>
#include <sys/wait.h>
#include <unistd.h>

/* A square of 4 x 4 pixels that starts in the middle, and moves 2 pixels to the right in each frame. */
#define SQUARE                                                                                                         \
    CANVAS "frames: 4\nfps: 10\nvariants: {blue: {emitters.0.color: blue}}\n"                                          \
           "emitters: [{" ONE ", size: 4, sprite: square, color: red, direction: [1, 0], speed: 20}]\n"

/* All that a listener has heard. */
typedef struct {
    Text made, warnings, failures;
    ErrorKind last_failure;
    size_t planned;
    atomic_size_t drawn;
    size_t cancels_after; /* so many frames; 0 for never */
} Heard;

static void hear_made(void *context, const char *summary)
{
    text_printf(&((Heard *)context)->made, "%s\n", summary);
}

static void hear_warning(void *context, const char *warning)
{
    text_printf(&((Heard *)context)->warnings, "%s\n", warning);
}

static void hear_failure(void *context, const Error *error)
{
    text_printf(&((Heard *)context)->failures, "%s\n", error->message);
    ((Heard *)context)->last_failure = error->kind;
}

static void hear_plan(void *context, size_t frames)
{
    ((Heard *)context)->planned = frames;
}

static void hear_frame(void *context)
{
    ((Heard *)context)->drawn++;
}

static bool is_cancelled(void *context)
{
    Heard *heard = context;

    return heard->cancels_after > 0 && heard->drawn >= heard->cancels_after;
}

static void release_heard(void *context)
{
    Heard *heard = context;

    text_free(&heard->made);
    text_free(&heard->warnings);
    text_free(&heard->failures);
    free(heard);
}

static Heard *new_heard(void)
{
    Heard *heard = memory_allocate(1, sizeof *heard);

    at_test_end(release_heard, heard);
    return heard;
}

static const BakeListener *listener_of(Heard *heard)
{
    BakeListener *listener = memory_allocate(1, sizeof *listener);

    at_test_end(free, listener);
    *listener = (BakeListener){.monitor = {.is_cancelled = is_cancelled, .context = heard},
                               .made = hear_made,
                               .warned = hear_warning,
                               .failed = hear_failure,
                               .planned = hear_plan,
                               .drew_frame = hear_frame};
    return listener;
}

static void release_request(void *request)
{
    bake_request_free(request);
    free(request);
}

/* For the scene "a.yaml", in the test's own folder. */
static BakeRequest *request_for(BakeKind kind, const char *output)
{
    BakeRequest *request = memory_allocate(1, sizeof *request);

    EXPECT(chdir(scratch_path("")) == 0);
    if (!file_exists("a.yaml"))
        write_scratch_text("a.yaml", SQUARE);
    *request = bake_request_make(kind);
    request->output = output;
    ARRAY_PUSH(&request->inputs, string_copy("a.yaml"));
    at_test_end(release_request, request);
    return request;
}

static Heard *bake(const BakeRequest *request)
{
    Heard *heard = new_heard();

    REQUIRE(bake_run(request, listener_of(heard)), "%s", text_string(&heard->failures));
    return heard;
}

static void release_image(void *image)
{
    image_free(image);
    free(image);
}

static const Image *picture(const char *path)
{
    Image *image = memory_allocate(1, sizeof *image);
    Error error;

    at_test_end(release_image, image);
    REQUIRE(image_read_png(path, image, &error), "%s", error.message);
    return image;
}

/* The square, and nothing else, with its top left corner at (x, y). */
static void expect_square(const Image *image, int x, int y, int channel)
{
    EXPECT_NEAR(total_of(image, 3), 16, 0.01);
    EXPECT(level_at(image, x, y, channel) == 255 && level_at(image, x + 3, y + 3, channel) == 255);
}

TEST(frames_are_written_and_the_listener_hears_of_each)
{
    const Heard *heard = bake(request_for(BAKE_FRAMES, "out"));

    for (int frame = 0; frame < 4; frame++)
        expect_square(picture(text_of("out/a_%04d.png", frame)), 14 + 2 * frame, 14, 0);
    EXPECT(heard->planned == 4 && heard->drawn == 4 && heard->warnings.length == 0);
    ck_assert_str_eq(heard->made.data, "a: 4 frames, from out/a_0000.png\n");
}

TEST(a_listener_may_be_empty)
{
    BakeRequest *request = request_for(BAKE_STRIPS, "strip.png");

    request->flip_green = true; /* this earns a warning */
    ARRAY_PUSH(&request->inputs, string_copy("missing.yaml"));
    EXPECT(!bake_run(request, &(BakeListener){0}));
    request->output = "{scene}.png";
    EXPECT(!bake_run(request, &(BakeListener){0}));
    EXPECT(picture("a.png")->width > 4 * 32 - 1);
}

TEST(a_sheet_follows_the_members_of_its_request)
{
    BakeRequest *request = request_for(BAKE_SHEETS, "sheet.png");

    request->sheet.columns = 2;
    request->range = (Span){true, 3, 3};
    ARRAY_PUSH(&request->variants.names, string_copy("blue"));
    bake(request);
    expect_square(picture("sheet.png"), 20, 14, 2);
    EXPECT(file_exists("sheet.json"));
}

/* The scene is loaded once for all four, so a view that changed it would spoil those that follow. */
TEST(views_turn_one_loaded_scene_each_their_own_way)
{
    static const int corners[4][2] = {{20, 14}, {14, 8}, {8, 14}, {14, 20}};
    BakeRequest *request = request_for(BAKE_FRAMES, "{view}.png");

    request->views = 4;
    request->range = (Span){true, 3, 3};
    ARRAY_PUSH(&request->overrides, (Override){"camera.ground=xy", "the test"});
    bake(request);
    for (int view = 0; view < 4; view++)
        expect_square(picture(text_of("%d.png", view)), corners[view][0], corners[view][1], 0);
}

TEST(a_broken_scene_is_reported_and_the_rest_are_baked)
{
    BakeRequest *request = request_for(BAKE_SHEETS, "{scene}.png");
    Heard *heard = new_heard();

    write_scratch_text("broken.yaml", "emitters: [{rat: 1}]\n");
    ARRAY_PUSH(&request->inputs, string_copy("broken.yaml"));
    EXPECT(!bake_run(request, listener_of(heard)));
    EXPECT(heard->last_failure == ERROR_INPUT && file_exists("a.png") && !file_exists("broken.png"));
    EXPECT_CONTAINS(heard->failures.data, "broken.yaml:1:13:");
}

TEST(a_request_that_cannot_be_met_is_refused_before_any_work)
{
    BakeRequest *request = request_for(BAKE_SHEETS, NULL);
    Heard *heard = new_heard();

    EXPECT(!bake_run(request, listener_of(heard)));
    request->output = "sheet.png";
    request->clips = request->range.given = true;
    EXPECT(!bake_run(request, listener_of(heard)));
    EXPECT_CONTAINS(heard->failures.data, "nowhere to write");
    EXPECT_CONTAINS(heard->failures.data, "does not go with --range");
    EXPECT(heard->drawn == 0 && !file_exists("sheet.png"));
}

TEST(cancelling_ends_the_whole_request_and_leaves_no_part_of_a_sheet)
{
    BakeRequest *request = request_for(BAKE_SHEETS, "{seed}.png");
    Heard *heard = new_heard();

    request->seeds = (Span){true, 1, 3};
    request->jobs = 1; /* so that the sheets are made in turn */
    heard->cancels_after = 6;
    EXPECT(!bake_run(request, listener_of(heard)));
    EXPECT(heard->last_failure == ERROR_INTERRUPTED && heard->planned == 12 && heard->drawn == 6);
    ck_assert_str_eq(heard->failures.data, "interrupted\n");
    EXPECT(file_exists("1.png") && !file_exists("2.png") && !file_exists("2.json") && !file_exists("3.png"));

    EXPECT(bake(request)->drawn == 12); /* nothing of it lingers in the process */
}

TEST(cancelling_stops_the_workers_too)
{
    BakeRequest *request = request_for(BAKE_SHEETS, "{seed}.png");
    Heard *heard = new_heard();

    write_scratch_text("a.yaml",
                       "{size: [8, 8], frames: 9000, step_rate: 9000, emitters: [{rate: 9000}]}"); /* it is slow */
    request->seeds = (Span){true, 1, 3};
    request->jobs = 2;
    heard->cancels_after = 1;
    EXPECT(!bake_run(request, listener_of(heard)));
    ck_assert_str_eq(heard->failures.data, "interrupted\n");
    EXPECT(!file_exists("1.png") && !file_exists("2.png") && waitpid(-1, NULL, WNOHANG) < 0);
}

TEST(a_request_that_is_cancelled_at_its_last_frame_saves_nothing)
{
    Heard *heard = new_heard();

    heard->cancels_after = 4;
    EXPECT(!bake_run(request_for(BAKE_STRIPS, "strip.png"), listener_of(heard)));
    EXPECT(heard->drawn == 4 && heard->last_failure == ERROR_INTERRUPTED && !file_exists("strip.png"));
}

typedef struct {
    const BakeRequest *request;
    const BakeListener *listener;
    pthread_barrier_t *meeting;
    bool ok;
} Simulating;

static _Thread_local pthread_barrier_t *meeting;

static void meet(void *context)
{
    (void)context;
    pthread_barrier_wait(meeting);
}

static bool count_frame(void *context, const Scene *scene, int frame, const Snapshot *snapshot)
{
    (void)scene;
    EXPECT_NEAR(snapshot->groups[0].particles.items[0].position[0], 2 * frame, 1e-4);
    hear_frame(context);
    return true;
}

static void *simulate(void *context)
{
    Simulating *work = context;

    meeting = work->meeting;
    work->ok = bake_simulate(work->request, (SnapshotVisitor){meet, count_frame}, work->listener);
    return NULL;
}

TEST(cancelling_one_request_leaves_another_that_runs_beside_it)
{
    const BakeRequest *request = request_for(BAKE_NOTHING, NULL);
    Heard *heard[2] = {new_heard(), new_heard()};
    pthread_barrier_t both_begun;
    Simulating work[2] = {{request, listener_of(heard[0]), &both_begun, false},
                          {request, listener_of(heard[1]), &both_begun, false}};
    pthread_t thread;

    heard[0]->cancels_after = 2;
    pthread_barrier_init(&both_begun, NULL, 2);
    EXPECT(pthread_create(&thread, NULL, simulate, &work[0]) == 0);
    simulate(&work[1]);
    pthread_join(thread, NULL);
    pthread_barrier_destroy(&both_begun);
    EXPECT(!work[0].ok && heard[0]->drawn == 2 && heard[0]->last_failure == ERROR_INTERRUPTED);
    EXPECT(work[1].ok && heard[1]->drawn == 4);
}

TEST(checking_finds_a_mistake_in_a_variant_and_draws_nothing)
{
    BakeRequest *request = request_for(BAKE_NOTHING, NULL);
    Heard *heard = new_heard();

    write_scratch_text("b.yaml", "variants: {odd: {frames: -1}}\nemitters: [{rate: 1}]\n");
    ARRAY_PUSH(&request->inputs, string_copy("b.yaml"));
    EXPECT(!bake_check(request, (CheckOptions){0}, listener_of(heard)));
    ck_assert_str_eq(heard->made.data, "a.yaml: ok\n");
    EXPECT_CONTAINS(heard->failures.data, "b.yaml:1:");
    EXPECT(heard->drawn == 0);
}

/* The table of options. */

static const struct {
    const char *option, *text;
    bool changes_output; /* of SQUARE */
} SAMPLES[] = {
    {"output", "unused.png", false},
    {"format", "css", true},
    {"grid", NULL, true},
    {"columns", "3", true},
    {"no-trim", NULL, true},
    {"padding", "5", true},
    {"extrude", "1", true},
    {"no-bleed", NULL, true},
    {"max-size", "40", true},
    {"power-of-two", NULL, true},
    {"motion-vectors", NULL, true},
    {"preview", NULL, true},
    {"maps", "depth", true},
    {"flip-green", NULL, true},
    {"bits", "16", true},
    {"quality", "5", true},
    {"ffmpeg", "ffmpeg", false},
    {"ffmpeg-arg", "-an", true},
    {"count", "2", true},
    {"zoom", "2", true},
    {"backdrop", "light", true},
    {"frames", "3", true},
    {"range", "1..2", true},
    {"size", "24x24", true},
    {"fps", "20", true},
    {"seed", "7", true},
    {"seeds", "2..3", true},
    {"sweep", "emitters.0.size=2,3", true},
    {"variant", "blue", true},
    {"views", "2", true},
    {"pitch", "30", true},
    {"clips", NULL, true},
    {"background", "white", true},
    {"fit", NULL, true},
    {"set", "emitters.0.size=2", true},
    {"alpha", "premultiplied", true},
    {"texture", "other.png", false},
    {"y-axis", "down", false},
    {"engine", "creator", false},
    {"shaders", "mine", true},
    {"translate", "wgsl=naga {in} {out}", false},
    {"device", "software", false},
    {"shard", "1/2", false},
    {"skip-existing", NULL, false},
    {"overwrite", NULL, false},
    {"jobs", "1", false},
};

/* The row in the same place is its sample, so a new option fails here until it has one. */
TEST_EACH(a_resumed_bake_is_made_again_just_if_an_option_changes_it, SAMPLES)
{
    const Option *option = &BAKE_OPTIONS[_i];
    BakeKind kind = option->kinds & 1U << BAKE_SHEETS   ? BAKE_SHEETS
                    : option->kinds & 1U << BAKE_STRIPS ? BAKE_STRIPS
                                                        : BAKE_VIDEOS;
    BakeRequest *request = request_for(kind, NULL);
    Error error;

    ck_assert_str_eq(option->name, SAMPLES[_i].option);
    EXPECT(BAKE_OPTIONS[COUNT_OF(SAMPLES)].name == NULL);
    write_scratch_text("a.yaml", CANVAS "frames: 4\nvariants: {blue: {emitters.0.color: blue}}\n"
                                        "emitters: [{rate: 30, life: 0.1, size: 4}]\n");
    write_scratch_text("mine/resolve.frag", "void main() { gl_FragColor = vec4(1.0); }\n");
    const char *output = request->output = kind == BAKE_VIDEOS ? "out.apng" : "out.png";
    bake(request);

    REQUIRE(bake_request_set(request, option->name, SAMPLES[_i].text, &error), "%s", error.message);
    request->output = output;
    request->skip_existing = true;
    REQUIRE((bake(request)->drawn > 0) == SAMPLES[_i].changes_output, "--%s", option->name);
}

TEST(an_option_that_is_read_from_text_is_checked_and_remembered)
{
    BakeRequest *request = request_for(BAKE_SHEETS, NULL);
    Error error;

    EXPECT(bake_request_set(request, "sweep", "size=[1, 2], \"a,b\",3", &error));
    ck_assert_str_eq(request->sweep.key, "size");
    EXPECT(request->sweep.values.count == 3 && string_equal(request->sweep.values.items[1], "\"a,b\""));
    EXPECT(bake_request_given(request, "sweep") != NULL && bake_request_given(request, "fit") == NULL);

    EXPECT(!bake_request_set(request, "sweep", "seed=1", &error));
    EXPECT(!bake_request_set(request, "padding", "257", &error));
    ck_assert_str_eq(error.message, "--padding cannot be '257'; write PIXELS, from 0 to 256");
}
