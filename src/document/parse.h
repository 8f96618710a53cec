/* JSON is nearly a subset of the YAML that libyaml reads. This closes the gap, so that one parser serves for both. */
#pragma once

#include "base/text.h"

typedef enum { JSON_NOT, JSON_REWRITTEN, JSON_HAS_COMMENT } JsonVerdict;

/* If the text is made of JSON's tokens alone, appends it to `yaml` in a form that libyaml takes, line for line. If it
 * would be but for a comment, sets `comment` to where the first starts. */
JsonVerdict json_rewrite_as_yaml(const char *text, Text *yaml, const char **comment);

/* Whether libyaml refuses the character, even in a comment. */
bool yaml_forbids_character(unsigned code);
