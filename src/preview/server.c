#include "preview/server.h"

#include "base/clock.h"
#include "base/interrupt.h"
#include "base/printable.h"
#include "preview/http.h"
#include "preview/worker_pool.h"

#include <poll.h>

#define SECONDS_BETWEEN_LOOKS 0.02
#define MOST_TIME_ON_LOOKS 0.05 /* as a share, for a scene of many files on a slow disk */

/* An editor may empty a file, or move it away, before it writes the new one. A failure is not shown until it has lasted
 * this long. */
#define SAVE_SECONDS 0.2

struct Server {
    const PreviewSettings *settings;
    RunCache cache;
    WorkerPool pool;
    Http *http;
    double next_look;
    Text reported;
};

Server *server_create(const PreviewSettings *settings, Error *error)
{
    Server *server = memory_allocate(1, sizeof *server);

    server->settings = settings;
    server->cache.budget = settings->cache_bytes;
    run_cache_choose(&server->cache, "");
    server->http = http_create(settings->port, &server->cache, settings->path, error);
    if (server->http != NULL && worker_pool_start(&server->pool, settings, &server->cache, error))
        return server;
    server_destroy(server);
    return NULL;
}

void server_destroy(Server *server)
{
    if (server == NULL)
        return;
    worker_pool_free(&server->pool);
    http_destroy(server->http);
    run_cache_free(&server->cache);
    text_free(&server->reported);
    free(server);
}

char *server_address(const Server *server)
{
    return http_address(server->http);
}

static void look_at_files(Server *server)
{
    double start = clock_seconds();

    for (size_t i = 0; i < server->cache.runs.count; i++) {
        CachedRun *run = server->cache.runs.items[i];
        Frames *cached = &run->cached;

        if (!run_cache_is_wanted(&server->cache, run))
            continue;
        run_cache_refresh(&server->cache, run);
        if (cached->failure.kind != ERROR_NONE && !cached->shows_failure && start - cached->failed_at >= SAVE_SECONDS) {
            cached->shows_failure = true;
            run->revision++;
        }
    }
    server->next_look = start + maths_max(SECONDS_BETWEEN_LOOKS, (clock_seconds() - start) / MOST_TIME_ON_LOOKS);
}

/* Some warnings come only from drawing, so they are reported once that is over. */
static void report_messages(Server *server)
{
    const Frames *cached = &server->cache.latest->cached;
    Text messages = {0};

    if (cached->shows_failure ? cached->failure.reason == REASON_NO_MATCH
                              : cached->finished == 0 || server->pool.workers[QUALITY_FINAL].is_busy)
        return;
    for (size_t i = 0; i < cached->warnings.count; i++)
        text_append_message(&messages, cached->warnings.items[i]);
    if (cached->shows_failure)
        text_append_message(&messages, cached->failure.message);
    if (!string_equal(text_string(&messages), text_string(&server->reported)))
        server->settings->report(text_string(&messages));
    text_free(&server->reported);
    server->reported = messages;
}

/* A frame that a request waits for comes first. Then, of the wanted runs with frames to draw, the last one chosen. */
static CachedRun *choose_work(Server *server)
{
    RunCache *cache = &server->cache;
    size_t share = run_cache_share(cache);
    int awaited_frame = 0;
    CachedRun *awaited = http_awaited(server->http, &awaited_frame);
    CachedRun *best = NULL;
    Job job;

    for (size_t i = 0; i < cache->runs.count; i++) {
        CachedRun *run = cache->runs.items[i];

        run->origin = run == awaited ? awaited_frame : run->focus;
        if ((best == NULL || run == awaited || (best != awaited && run->chosen_at > best->chosen_at)) &&
            run_cache_is_wanted(cache, run) && cached_run_next_job(run, QUALITY_FINAL, share, &job))
            best = run;
    }
    return best;
}

static void wait_for_news(Server *server)
{
    struct pollfd descriptors[1 + QUALITY_COUNT] = {{.fd = http_descriptor(server->http), .events = POLLIN}};
    double seconds = http_longest_wait(server->http, maths_max(server->next_look - clock_seconds(), 0));

    for (Quality quality = 0; quality < QUALITY_COUNT; quality++) {
        const Worker *worker = &server->pool.workers[quality];

        descriptors[1 + quality] = (struct pollfd){worker->process != 0 ? worker->channel.socket : -1, POLLIN, 0};
    }
    poll(descriptors, COUNT_OF(descriptors), (int)ceil(1000 * seconds));
}

void server_run(Server *server)
{
    while (interrupt_signal() == 0) {
        worker_pool_collect(&server->pool);
        /* Before any request is answered, or a page is told of frames that are about to go. */
        run_cache_trim(&server->cache);
        if (clock_seconds() >= server->next_look) {
            look_at_files(server);
            report_messages(server);
        }
        http_run(server->http);
        worker_pool_direct(&server->pool, choose_work(server));
        wait_for_news(server);
    }
}
