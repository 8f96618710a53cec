#include "base/machine.h"

#include "base/file.h"
#include "base/maths.h"

#include <sys/resource.h>
#include <sys/sysinfo.h>

/* The file may be missing, or say "max". */
static double limit_in_file(const char *path)
{
    Text text = {0};
    Error unreadable;
    double bytes = file_read(path, MEGABYTE, &text, &unreadable) ? strtod(text.data, NULL) : 0;

    text_free(&text);
    return bytes > 0 ? bytes : HUGE_VAL;
}

double machine_memory(void)
{
    struct sysinfo system;
    struct rlimit addresses;
    struct rlimit data;
    const double limits[] = {
        sysinfo(&system) == 0 ? ((double)system.totalram + (double)system.totalswap) * system.mem_unit : HUGE_VAL,
        limit_in_file("/sys/fs/cgroup/memory.max"),
        limit_in_file("/sys/fs/cgroup/memory/memory.limit_in_bytes"),
        getrlimit(RLIMIT_AS, &addresses) == 0 ? (double)addresses.rlim_cur : HUGE_VAL,
        getrlimit(RLIMIT_DATA, &data) == 0 ? (double)data.rlim_cur : HUGE_VAL,
    };
    double least = HUGE_VAL;

    for (size_t i = 0; i < COUNT_OF(limits); i++)
        least = maths_min(least, limits[i]);
    return least;
}
