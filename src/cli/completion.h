/* The command and option tables as completion scripts for shells. */
#pragma once

#include "base/text.h"

void completion_write_bash(Text *text);
void completion_write_fish(Text *text);
