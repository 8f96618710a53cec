/* The preview: one thread that answers requests, looks at the files, and directs the workers. It never reads a scene
 * itself, so no scene can stop it. */
#pragma once

#include "preview/settings.h"

typedef struct Server Server;

/* Returns once it listens and the driver has started. The settings must outlive it. */
Server *server_create(const PreviewSettings *settings, Error *error);
void server_destroy(Server *server);

char *server_address(const Server *server);

/* Returns when the process is interrupted. */
void server_run(Server *server);
