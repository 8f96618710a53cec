/* Failures as GitHub Actions shows them, beside the file that they are about. */
#pragma once

#include "harness/verdict.h"

/* Appends a workflow command, for a verdict that did not pass. It names the file by its path in the repository. */
void annotation_write(const Verdict *verdict, Text *text);
