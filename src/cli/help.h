/* The command and option tables as documents. */
#pragma once

#include "cli/options.h"

void help_write_overview(Text *text);
void help_write_command(Text *text, CommandId command);

void help_write_markdown(Text *text);
void help_write_man_page(Text *text);
