/* The temporary files to remove if the process must end at once: on a signal, or when memory runs out. */
#pragma once

#include <sys/types.h>

typedef struct CleanupEntry CleanupEntry;
struct CleanupEntry {
    char *path;
    CleanupEntry *previous, *next;
};

/* Between these two, no other thread changes the list and no signal ends the process. Allocate nothing there. */
void cleanup_lock(void);
void cleanup_unlock(void);

/* Both need the lock. The entry must stay where it is until it is dropped. */
void cleanup_add(CleanupEntry *entry);
void cleanup_drop(CleanupEntry *entry);

/* Sets the child process that is writing one of the files, or 0 for none. It is ended before they are removed, or it
 * would make its file again. */
void cleanup_set_writer(pid_t writer);

/* Ends the writer and removes every listed file, and keeps the lock, so the caller must end the process. Safe in a
 * signal handler. */
void cleanup_remove_files(void);
