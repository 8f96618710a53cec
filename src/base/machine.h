/* What this process may use. */
#pragma once

/* In bytes: the least of the machine's memory with its swap, a container's limit and the process's own limits. */
double machine_memory(void);
