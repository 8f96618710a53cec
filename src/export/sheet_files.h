/* Writing a sheet's pages and metadata. */
#pragma once

#include "export/sheet.h"

/* Reads names such as "json,godot" into a bit for each format. */
bool sheet_formats_parse(const char *names, unsigned *formats, Error *error);

bool sheet_formats_need_whole_frames(unsigned formats);

/* Refuses a name for the first page that one of the formats cannot refer to. */
bool sheet_check_path(const char *path, unsigned formats, Error *error);

/* Appends the paths that any sheet at `path` has, whatever its number of pages. */
void sheet_list_files(const char *path, unsigned formats, StringList *paths);

/* Every file is written in full before any replaces an earlier one, and the first page's metadata goes last. */
bool sheet_write_files(const Sheet *sheet, const char *path, unsigned formats, Error *error);
