/* The command and option tables as documents, and as completion scripts for shells. */
#pragma once

#include "cli/options.h"

void help_write_overview(Text *text);
void help_write_command(Text *text, CommandId command);

void help_write_markdown(Text *text);
void help_write_man_page(Text *text);

void help_write_bash(Text *text);
void help_write_fish(Text *text);
