#include "base/translators.h"

#include "base/hash.h"
#include "base/path.h"

#include <string.h>

#define EXAMPLE "as in --translate 'wgsl=naga {in} {out}'"

typedef struct {
    char *extension; /* with its dot */
    StringList words;
} Translator;

static ARRAY(Translator) translators;

/* Spaces part the words, unless they are in quotes. Returns false if a quote is not closed. */
static bool split_words(const char *command, StringList *words)
{
    for (command += strspn(command, " \t"); *command != '\0'; command += strspn(command, " \t")) {
        Text word = {0};
        char quote = '\0';

        for (; *command != '\0' && (quote != '\0' || strchr(" \t", *command) == NULL); command++) {
            if (*command == quote)
                quote = '\0';
            else if (quote == '\0' && strchr("\"'", *command) != NULL)
                quote = *command;
            else
                text_append_bytes(&word, command, 1);
        }
        ARRAY_PUSH(words, text_release(&word));
        if (quote != '\0')
            return false;
    }
    return true;
}

bool translators_add(const char *assignment, Error *error)
{
    const char *name = assignment + (assignment[0] == '.');
    size_t length = strcspn(name, "=./ \t");
    StringList words = {0};

    if (length == 0 || name[length] != '=')
        return FAIL_INPUT(error, "--translate takes an extension and a command, " EXAMPLE);

    bool ok =
        (split_words(name + length + 1, &words) ||
         FAIL_INPUT(error, "--translate: a quote in '%s' is not closed; close it", assignment)) &&
        ((words.count > 0 && strstr(name, "{in}") != NULL && strchr(words.items[0], '{') == NULL) ||
         FAIL_INPUT(error, "--translate: '%s' needs a program, and {in} among its arguments, " EXAMPLE, assignment));
    if (ok)
        ARRAY_PUSH(&translators, (Translator){string_printf(".%.*s", (int)length, name), words});
    else
        string_list_free(&words);
    return ok;
}

const StringList *translator_for(const char *path)
{
    for (size_t i = translators.count; path != NULL && i-- > 0;)
        if (path_has_extension(path, translators.items[i].extension))
            return &translators.items[i].words;
    return NULL;
}

uint64_t translators_hash(void)
{
    uint64_t hash = 0;

    FOR_EACH (const Translator, translator, &translators) {
        hash = hash_string(hash, translator->extension);
        for (size_t i = 0; i < translator->words.count; i++)
            hash = hash_string(hash, translator->words.items[i]);
    }
    return hash;
}
