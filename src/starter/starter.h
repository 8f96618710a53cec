/* A working scene for a user's shader. The driver says which names the shader really reads. */
#pragma once

#include "starter/repair.h"

/* Zero may be freed. It must not be moved once it is read. */
typedef struct {
    Subject subject;
    Container container; /* if the subject is one */
    Draft draft;
    Device *device;
    const Entries *earlier; /* guesses to keep, as starter_list_guesses gave them; or NULL */
    bool reads_testcard;
} Starter;

/* Whether the first file is a container, and is not to be taken as a plain shader of another dialect. */
bool subject_is_container(SubjectOptions options);

bool starter_read(Starter *starter, SubjectOptions options, Staging staging, Error *error);

/* Finds how the shader compiles, and gives each name its likeliest value. If it fails, the draft is still one that the
 * user can complete. */
bool starter_guess(Starter *starter, Device *device, Repairs repairs, Error *error);

/* In place of that, takes earlier guesses, which must outlive the starter. Only a name that is new is guessed, unless
 * it can take over from one of its type that is gone. */
bool starter_recall(Starter *starter, Device *device, const Entries *earlier, Error *error);

/* Whether those were made for the dialect that the subject is given, if it is given any. */
bool starter_can_recall(const Starter *starter, const Entries *earlier);

/* Searches for better values than the first guesses, in a scene with this staging. */
void starter_tune(Starter *starter, Staging staging);

/* Binds the names that the shader reads only under a probe's changes. */
bool starter_bind(Starter *starter, const Node *changes, Error *error);

/* Appends all that was chosen, under names such as "dialect" and "uniforms.u_amount". Manifests hold these. */
void starter_list_guesses(const Starter *starter, Entries *guesses, Arena *arena);

void starter_free(Starter *starter);

/* Appends a tuned scene for the files of one program. If the shader
 * does not compile it fails, and still appends a scene. With a NULL device, it makes one for a moment. */
bool starter_write(SubjectOptions options, Staging staging, Device *device, DeviceChoice choice, Text *scene,
                   Error *error);

/* Appends the paths of the other shaders in a file's folder. */
void starter_list_neighbours(const char *path, StringList *paths);
