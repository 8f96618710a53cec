#include "base/cleanup.h"

#include <poll.h>
#include <signal.h>
#include <stdatomic.h>
#include <stddef.h>
#include <sys/wait.h>
#include <unistd.h>

/* A signal handler may not wait on a mutex, so the lock is a flag. Its holder has all signals blocked, and so is never
 * the thread on which a handler waits for it. */
static atomic_flag locked = ATOMIC_FLAG_INIT;
static sigset_t holders_signals;
static CleanupEntry *first;
static _Atomic pid_t writing;

void cleanup_lock(void)
{
    sigset_t all;
    sigset_t before;

    sigfillset(&all);
    pthread_sigmask(SIG_BLOCK, &all, &before);
    while (atomic_flag_test_and_set(&locked))
        poll(NULL, 0, 1);
    holders_signals = before;
}

void cleanup_unlock(void)
{
    sigset_t before = holders_signals;

    atomic_flag_clear(&locked);
    pthread_sigmask(SIG_SETMASK, &before, NULL);
}

void cleanup_add(CleanupEntry *entry)
{
    entry->previous = NULL;
    entry->next = first;
    if (first != NULL)
        first->previous = entry;
    first = entry;
}

void cleanup_drop(CleanupEntry *entry)
{
    *(entry->previous != NULL ? &entry->previous->next : &first) = entry->next;
    if (entry->next != NULL)
        entry->next->previous = entry->previous;
}

void cleanup_set_writer(pid_t writer)
{
    writing = writer;
}

void cleanup_remove_files(void)
{
    cleanup_lock();

    pid_t writer = writing;
    if (writer > 0 && kill(-writer, SIGKILL) == 0)
        waitpid(writer, NULL, 0);
    for (const CleanupEntry *entry = first; entry != NULL; entry = entry->next)
        unlink(entry->path);
}
