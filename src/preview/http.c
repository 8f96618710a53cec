#include "preview/http.h"

#include "base/memory.h"

#include <arpa/inet.h>
#include <errno.h>
#include <microhttpd.h>
#include <poll.h>
#include <stdio.h>
#include <string.h>
#include <sys/random.h>
#include <unistd.h>

/* Who may use the server. Listening on the loopback address keeps other machines out. The token keeps out this
 * machine's other users, and the pages of other sites in the same browser. */

enum { TOKEN_LENGTH = 32 };

typedef struct {
    char text[TOKEN_LENGTH + 1];
} Token;

/* 128 bits from the kernel's generator, in hexadecimal. */
static bool token_make(Token *token, Error *error)
{
    unsigned char bytes[TOKEN_LENGTH / 2];

    if (getentropy(bytes, sizeof bytes) != 0)
        return FAIL_ENVIRONMENT(error, "cannot get random bytes for the address: %s", strerror(errno));
    for (size_t i = 0; i < sizeof bytes; i++)
        snprintf(&token->text[2 * i], 3, "%02x", bytes[i]);
    return true;
}

/* What follows "/TOKEN" in the path; NULL if it starts otherwise. The time taken does not tell how much was right. */
static const char *token_strip(const Token *token, const char *path)
{
    volatile unsigned difference = 0; /* so that the compiler cannot end the loop early */

    if (path[0] != '/' || strlen(path) < 1 + TOKEN_LENGTH)
        return NULL;
    for (size_t i = 0; i < TOKEN_LENGTH; i++)
        difference |= (unsigned char)(path[1 + i] ^ token->text[i]);

    const char *rest = path + 1 + TOKEN_LENGTH;
    return difference == 0 && (*rest == '/' || *rest == '\0') ? rest : NULL;
}

static bool is_port_or_nothing(const char *text)
{
    enum { MOST_DIGITS = 5 };
    size_t digits = text[0] == ':' ? strspn(text + 1, "0123456789") : 0;

    return text[0] == '\0' || (digits > 0 && digits <= MOST_DIGITS && text[1 + digits] == '\0');
}

/* Whether a Host header names this machine's loopback. A site that points its own name at 127.0.0.1 still sends that
 * name. Any port will do, since a forwarded one has another number. NULL is refused. */
static bool host_is_loopback(const char *host)
{
    static const char *const names[] = {"127.0.0.1", "localhost", "[::1]"};

    for (size_t i = 0; host != NULL && i < COUNT_OF(names); i++)
        if (strncasecmp(host, names[i], strlen(names[i])) == 0 && is_port_or_nothing(host + strlen(names[i])))
            return true;
    return false;
}

enum {
    REQUEST_BYTES = 32 << 10, /* for the address and the headers; no request has a body */
    MOST_CONNECTIONS = 128,   /* further ones wait their turn */
    IDLE_SECONDS = 10,        /* a request that is waiting for its answer is not idle */
};

static const char *const HEADERS[][2] = {
    {"Content-Security-Policy", "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; "
                                "connect-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'"},
    {"Cache-Control", "no-store"},
    {"Cross-Origin-Resource-Policy", "same-origin"},
    {"Referrer-Policy", "no-referrer"}, /* the address holds the token */
    {"X-Content-Type-Options", "nosniff"},
    {"Allow", "GET, HEAD"},
};

typedef struct {
    struct MHD_Connection *connection;
    Request request;
    bool has_begun;
} Exchange;

struct Http {
    struct MHD_Daemon *daemon;
    int port;
    Token token;
    RunCache *cache;
    const char *scene_path;
    ARRAY(Exchange *) waiting; /* oldest first. Their connections are suspended */
};

typedef struct {
    Query query;
    bool has_nul;
} QueryReader;

static enum MHD_Result read_query_item(void *context, enum MHD_ValueKind kind, const char *key, size_t key_length,
                                       const char *value, size_t value_length)
{
    QueryReader *reader = context;
    const QueryItem item = {key, value != NULL ? value : ""};

    (void)kind;
    reader->has_nul = reader->has_nul || strlen(item.key) != key_length || strlen(item.value) != value_length;
    if (key_length > 0 || value_length > 0)
        ARRAY_PUSH(&reader->query, item);
    return MHD_YES;
}

static const char *header(struct MHD_Connection *connection, const char *name)
{
    return MHD_lookup_connection_value(connection, MHD_HEADER_KIND, name);
}

static bool has_body(struct MHD_Connection *connection)
{
    const char *length = header(connection, MHD_HTTP_HEADER_CONTENT_LENGTH);

    return (length != NULL && !string_equal(length, "0")) ||
           header(connection, MHD_HTTP_HEADER_TRANSFER_ENCODING) != NULL;
}

/* Gives a reply to a request that is to go no further. */
static void screen(const Http *http, Exchange *exchange, const char *method, const char *url)
{
    Request *request = &exchange->request;
    const char *path = token_strip(&http->token, url);

    if (!host_is_loopback(header(exchange->connection, MHD_HTTP_HEADER_HOST)))
        request_refuse(request, MHD_HTTP_FORBIDDEN, "the preview answers only as 127.0.0.1 or localhost");
    else if (path == NULL)
        request_refuse(request, MHD_HTTP_FORBIDDEN, "use the whole address that `emberbake preview` printed");
    else if (!string_equal(method, MHD_HTTP_METHOD_GET) && !string_equal(method, MHD_HTTP_METHOD_HEAD))
        request_refuse(request, MHD_HTTP_METHOD_NOT_ALLOWED, "the preview takes only GET and HEAD");
    else if (has_body(exchange->connection))
        request_refuse(request, 413, "a request cannot have a body"); /* the library's name for it has changed */
    else if (path[0] == '\0')
        request_refuse(request, MHD_HTTP_FOUND, "the address ends with a slash");
}

static void begin(const Http *http, Exchange *exchange, const char *url)
{
    QueryReader reader = {0};

    MHD_get_connection_values_n(exchange->connection, MHD_GET_ARGUMENT_KIND, read_query_item, &reader);
    if (reader.has_nul)
        request_refuse(&exchange->request, MHD_HTTP_BAD_REQUEST, "the address cannot hold %%00");
    else
        request_begin(&exchange->request, http->cache, token_strip(&http->token, url) + 1, &reader.query);
    exchange->has_begun = true;
    free(reader.query.items);
}

static enum MHD_Result send_reply(const Http *http, Exchange *exchange)
{
    Reply *reply = &exchange->request.reply;
    struct MHD_Response *response =
        MHD_create_response_from_buffer(reply->body.length, reply->body.data, MHD_RESPMEM_MUST_COPY);
    bool ok = response != NULL && MHD_add_response_header(response, MHD_HTTP_HEADER_CONTENT_TYPE, reply->type);

    text_free(&reply->body);
    for (size_t i = 0; ok && i < COUNT_OF(HEADERS); i++)
        ok = MHD_add_response_header(response, HEADERS[i][0], HEADERS[i][1]);
    if (ok && reply->status == MHD_HTTP_FOUND) {
        char *location = string_printf("/%s/", http->token.text);

        ok = MHD_add_response_header(response, MHD_HTTP_HEADER_LOCATION, location);
        free(location);
    }
    ok = ok && MHD_queue_response(exchange->connection, reply->status, response);
    if (response != NULL)
        MHD_destroy_response(response);
    return ok ? MHD_YES : MHD_NO;
}

/* The library calls this when the headers are in, again at the request's end, and again after any wait. A reply to the
 * first call closes the connection without reading further. */
static enum MHD_Result handle(void *context, struct MHD_Connection *connection, const char *url, const char *method,
                              const char *version, const char *upload, size_t *upload_size, void **slot)
{
    Http *http = context;
    Exchange *exchange = *slot;

    (void)version, (void)upload, (void)upload_size;
    if (exchange == NULL) {
        exchange = *slot = memory_allocate(1, sizeof *exchange);
        exchange->connection = connection;
        screen(http, exchange, method, url);
        return exchange->request.reply.status != 0 ? send_reply(http, exchange) : MHD_YES;
    }
    if (!exchange->has_begun)
        begin(http, exchange, url);
    if (request_try(&exchange->request, http->cache, http->scene_path))
        return send_reply(http, exchange);
    MHD_suspend_connection(connection);
    ARRAY_PUSH(&http->waiting, exchange);
    return MHD_YES;
}

static void end_exchange(void *context, struct MHD_Connection *connection, void **slot,
                         enum MHD_RequestTerminationCode how)
{
    Exchange *exchange = *slot;

    (void)context, (void)connection, (void)how;
    if (exchange != NULL)
        request_free(&exchange->request);
    free(exchange);
    *slot = NULL;
}

/* The socket is made here, so that a failure has its reason. Returns it, or -1. */
static int listen_on_loopback(int *port, Error *error)
{
    struct sockaddr_in address = {
        .sin_family = AF_INET, .sin_port = htons((uint16_t)*port), .sin_addr.s_addr = htonl(INADDR_LOOPBACK)};
    socklen_t size = sizeof address;
    int listener = socket(AF_INET, SOCK_STREAM | SOCK_CLOEXEC | SOCK_NONBLOCK, 0);

    if (listener >= 0 && setsockopt(listener, SOL_SOCKET, SO_REUSEADDR, &(int){1}, sizeof(int)) == 0 &&
        bind(listener, (struct sockaddr *)&address, size) == 0 && listen(listener, SOMAXCONN) == 0 &&
        getsockname(listener, (struct sockaddr *)&address, &size) == 0) {
        *port = ntohs(address.sin_port);
        return listener;
    }
    error_set(error, ERROR_ENVIRONMENT, "cannot listen on 127.0.0.1:%d: %s; choose another --port", *port,
              strerror(errno));
    if (listener >= 0)
        close(listener);
    return -1;
}

Http *http_create(int port, RunCache *cache, const char *scene_path, Error *error)
{
    Http *http = memory_allocate(1, sizeof *http);

    *http = (Http){.port = port, .cache = cache, .scene_path = scene_path};
    int listener = token_make(&http->token, error) ? listen_on_loopback(&http->port, error) : -1;
    if (listener >= 0) {
        /* clang-format off */
        http->daemon = MHD_start_daemon(MHD_USE_EPOLL | MHD_ALLOW_SUSPEND_RESUME, 0, NULL, NULL, handle, http,
                                        MHD_OPTION_LISTEN_SOCKET, listener,
                                        MHD_OPTION_CONNECTION_MEMORY_LIMIT, (size_t)REQUEST_BYTES,
                                        MHD_OPTION_CONNECTION_LIMIT, (unsigned)MOST_CONNECTIONS,
                                        MHD_OPTION_CONNECTION_TIMEOUT, (unsigned)IDLE_SECONDS,
                                        MHD_OPTION_NOTIFY_COMPLETED, end_exchange, NULL,
                                        MHD_OPTION_END);
        /* clang-format on */
        if (http->daemon != NULL)
            return http;
        error_set(error, ERROR_ENVIRONMENT, "libmicrohttpd could not start a server: %s", strerror(errno));
    }
    free(http);
    return NULL;
}

void http_destroy(Http *http)
{
    if (http == NULL)
        return;

    /* The library cannot stop with a connection suspended. */
    for (size_t i = 0; i < http->waiting.count; i++) {
        request_refuse(&http->waiting.items[i]->request, MHD_HTTP_SERVICE_UNAVAILABLE, "the preview has ended");
        MHD_resume_connection(http->waiting.items[i]->connection);
    }
    MHD_stop_daemon(http->daemon);
    free(http->waiting.items);
    free(http);
}

char *http_address(const Http *http)
{
    return string_printf("http://127.0.0.1:%d/%s/", http->port, http->token.text);
}

int http_descriptor(const Http *http)
{
    return MHD_get_daemon_info(http->daemon, MHD_DAEMON_INFO_EPOLL_FD)->epoll_fd;
}

double http_longest_wait(Http *http, double seconds)
{
    MHD_UNSIGNED_LONG_LONG milliseconds = 0;

    return MHD_get_timeout(http->daemon, &milliseconds) && (double)milliseconds < 1000 * seconds
               ? (double)milliseconds / 1000
               : seconds;
}

/* The library does not look at a suspended connection, and a page drops one whenever a slider moves. */
static bool client_has_left(struct MHD_Connection *connection)
{
    int socket = MHD_get_connection_info(connection, MHD_CONNECTION_INFO_CONNECTION_FD)->connect_fd;

    return poll(&(struct pollfd){.fd = socket, .events = POLLRDHUP}, 1, 0) > 0;
}

void http_run(Http *http)
{
    size_t still_waiting = 0;

    for (size_t i = 0; i < http->waiting.count; i++) {
        Exchange *exchange = http->waiting.items[i];

        if (!request_try(&exchange->request, http->cache, http->scene_path) && client_has_left(exchange->connection))
            request_refuse(&exchange->request, MHD_HTTP_REQUEST_TIMEOUT, "the connection closed before the answer");
        if (exchange->request.reply.status != 0)
            MHD_resume_connection(exchange->connection);
        else
            http->waiting.items[still_waiting++] = exchange;
    }
    http->waiting.count = still_waiting;
    MHD_run(http->daemon);
}

CachedRun *http_awaited(const Http *http, int *frame)
{
    CachedRun *run = NULL;

    for (size_t i = 0; i < http->waiting.count; i++) {
        const Request *request = &http->waiting.items[i]->request;

        if (request->frame >= 0 && (run == NULL || (request->run == run && request->frame < *frame))) {
            run = request->run;
            *frame = request->frame;
        }
    }
    return run;
}
