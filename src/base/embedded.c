#include "base/embedded.h"

#include <string.h>

const char *embedded_find(const EmbeddedFile *files, const char *name)
{
    while (files->name != NULL && !string_equal(files->name, name))
        files++;
    return files->text;
}

void embedded_fill_page(const char *name, const char *json, Text *page)
{
    static const char marker[] = "{{DATA}}";
    const char *blank = embedded_find(EMBEDDED_PAGES, name);
    const char *gap = strstr(blank, marker);

    text_append_bytes(page, blank, (size_t)(gap - blank));
    while (*json != '\0') { /* In JSON a "<" can only be in a string, where it could close the element. */
        size_t length = strcspn(json, "<");

        text_append_bytes(page, json, length);
        text_append(page, json[length] == '<' ? "\\u003c" : "");
        json += length + (json[length] == '<');
    }
    text_append(page, gap + strlen(marker));
}
