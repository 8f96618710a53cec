#include "preview/requests.h"

#include "base/clock.h"
#include "base/embedded.h"
#include "base/path.h"
#include "preview/selection.h"
#include "scene/limits.h"

#include <limits.h>
#include <stdio.h>
#include <string.h>

enum { OK = 200, BAD_REQUEST = 400, NOT_FOUND = 404, SCENE_HAS_MISTAKE = 422, RENDER_FAILED = 500 };

/* A page that has had no news is answered all the same, before anything between it and us gives up. */
#define LONGEST_QUIET_SECONDS 20.0

static void release_run(Request *request)
{
    if (request->run == NULL)
        return;
    request->run->holders--;
    request->run->asked_at = clock_seconds();
    request->run = NULL;
}

static void answer(Request *request, unsigned status, const char *type, const void *bytes, size_t length)
{
    request->reply.status = status;
    request->reply.type = type;
    text_append_bytes(&request->reply.body, bytes, length);
    release_run(request);
}

void request_refuse(Request *request, unsigned status, const char *format, ...)
{
    va_list arguments;

    va_start(arguments, format);
    text_vprintf(&request->reply.body, format, arguments);
    va_end(arguments);
    answer(request, status, "text/plain; charset=utf-8", "\n", 1);
}

void request_free(Request *request)
{
    release_run(request);
    text_free(&request->reply.body);
}

/* Reads `before` and a whole number, and returns what follows. NULL if the text is otherwise, or is NULL. */
static const char *read_number(const char *text, const char *before, int *number)
{
    if (text == NULL || !string_starts_with(text, before))
        return NULL;
    text += strlen(before);

    size_t digits = strspn(text, "0123456789");
    long long value = strtoll(text, NULL, 10);
    if (digits == 0 || value > INT_MAX)
        return NULL;
    *number = (int)value;
    return text + digits;
}

static bool is_text(const char *text, const char *expected)
{
    return text != NULL && string_equal(text, expected);
}

static void answer_with_page(Request *request, const char *name)
{
    static const char *const types[][2] = {{".html", "text/html; charset=utf-8"},
                                           {".css", "text/css; charset=utf-8"},
                                           {".js", "text/javascript; charset=utf-8"},
                                           {".svg", "image/svg+xml"}};
    char *embedded_name = string_printf("live/%s", name);
    const char *text = embedded_find(EMBEDDED_PAGES, embedded_name);

    free(embedded_name);
    for (size_t i = 0; text != NULL && i < COUNT_OF(types); i++) {
        if (path_has_extension(name, types[i][0])) {
            answer(request, OK, types[i][1], text, strlen(text));
            return;
        }
    }
    request_refuse(request, NOT_FOUND, "there is nothing at this address; a frame is at frame/N.png");
}

static void answer_with_picture(Request *request, const Picture *picture)
{
    if (picture != NULL)
        answer(request, OK, "image/png", picture->png.data, picture->png.length);
    else
        request_refuse(request, NOT_FOUND, "this picture is not kept; ask for frame/N.png");
}

/* `focus` is set if the query moves it. */
static bool read_query(Request *request, const Query *query, Selection *selection, int *focus, Error *error)
{
    bool is_for_state = request->frame < 0;

    FOR_EACH (const QueryItem, item, query) {
        if (is_for_state && string_equal(item->key, "seen")) {
            snprintf(request->seen, sizeof request->seen, "%s", item->value);
        } else if (is_for_state && string_equal(item->key, "frame")) {
            if (!is_text(read_number(item->value, "", focus), "") || *focus >= LIMIT_FRAMES)
                return FAIL_INPUT(error, "'frame' cannot be '%.80s'; write a frame's number", item->value);
        } else if (!selection_add(selection, item->key, item->value, error)) {
            return false;
        }
    }
    return true;
}

static void hold_run(Request *request, RunCache *cache, const Query *query)
{
    Selection selection = {0};
    int focus = request->frame;
    Error error;

    if (read_query(request, query, &selection, &focus, &error)) {
        char *text = selection_to_text(&selection);
        CachedRun *run = request->run = run_cache_choose(cache, text);

        if (focus >= 0 && (request->frame < 0 || run->holders == 0)) /* a script does not move a page's */
            run->focus = focus;
        run->has_page = run->has_page || request->frame < 0;
        run->holders++;
        free(text);
    } else {
        request_refuse(request, BAD_REQUEST, "%s", error.message);
    }
    selection_free(&selection);
}

void request_begin(Request *request, RunCache *cache, const char *path, const Query *query)
{
    int id = 0;
    int frame = 0;

    *request = (Request){.frame = -1, .arrived = clock_seconds()};
    if (string_equal(path, "state")) {
        hold_run(request, cache, query);
    } else if (is_text(read_number(path, "frame/", &frame), ".png") && frame < LIMIT_FRAMES) {
        request->frame = frame;
        hold_run(request, cache, query);
    } else if (is_text(read_number(read_number(path, "run/", &id), "/", &frame), ".png")) {
        const CachedRun *run = run_cache_find(cache, (unsigned)id);

        answer_with_picture(request, run != NULL ? cached_run_picture(run, frame, QUALITY_DRAFT) : NULL);
    } else {
        answer_with_page(request, path[0] != '\0' ? path : "index.html");
    }
}

static void try_state(Request *request, const char *scene_path)
{
    char now[sizeof request->seen];

    snprintf(now, sizeof now, "%u.%u", request->run->id, request->run->revision);
    if (string_equal(now, request->seen) && clock_seconds() - request->arrived < LONGEST_QUIET_SECONDS)
        return;
    cached_run_write_state(request->run, scene_path, &request->reply.body);
    answer(request, OK, "application/json", "\n", 1);
}

static bool is_past_end(const CachedRun *run, int frame)
{
    return run->cached.description != NULL && frame >= run->cached.facts.frames;
}

static bool has_verdict(const CachedRun *run, int frame)
{
    return cached_run_picture(run, frame, QUALITY_FINAL) != NULL || is_past_end(run, frame) ||
           (run->cached.shows_failure && cached_run_has_failed_at(run, frame));
}

/* The files are looked at last of all, so a save during the wait is never answered with the picture from before it. */
static void try_frame(Request *request, RunCache *cache, const char *scene_path)
{
    CachedRun *run = request->run;
    const Frames *cached = &run->cached;
    int frame = request->frame;

    if (has_verdict(run, frame))
        run_cache_refresh(cache, run);
    if (!has_verdict(run, frame))
        return;

    if (cached_run_picture(run, frame, QUALITY_FINAL) != NULL)
        answer_with_picture(request, cached_run_picture(run, frame, QUALITY_FINAL));
    else if (is_past_end(run, frame))
        request_refuse(request, NOT_FOUND, "%s: there is no frame %d; the last is %d", scene_path, frame,
                       cached->facts.frames - 1);
    else
        request_refuse(request,
                       cached->failure.reason == REASON_NO_MATCH ? BAD_REQUEST
                       : cached->failure.kind == ERROR_INPUT     ? SCENE_HAS_MISTAKE
                                                                 : RENDER_FAILED,
                       "%s", cached->failure.message);
}

bool request_try(Request *request, RunCache *cache, const char *scene_path)
{
    if (request->run != NULL && request->frame < 0)
        try_state(request, scene_path);
    else if (request->run != NULL)
        try_frame(request, cache, scene_path);
    return request->reply.status != 0;
}
