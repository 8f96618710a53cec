/* What went into a scene's goldens, to explain a later difference. "The manifest" in docs/maintaining.md gives the
 * format, and "Causes" in docs/testing.md says what users see of it. */
#pragma once

#include "base/hash_map.h"
#include "base/text.h"
#include "export/files/ownership.h"

#include <stdint.h>

enum { MANIFEST_VERSION = 1 };

typedef enum {
    SECTION_DRIVER,
    SECTION_IMAGES,
    SECTION_APPEARANCE,
    SECTION_SHADERS,
    SECTION_TEXTURES,
    SECTION_SIMULATION,
    SECTION_BUILT_IN, /* which of the shaders were emberbake's own, with their names */
    SECTION_DETAILS,  /* of some appearance keys. Older manifests lack this and those below */
    SECTION_MOTION,   /* each emitter's keys, apart from its name and its look */
    SECTION_SETTINGS, /* the seed, the fps and the like, whether the scene gives them or not */
    SECTION_PARAMS,
    SECTION_KEYS,     /* the other keys that are not about the look */
    SECTION_DEFAULTS, /* the keys at their default values whose presence some code has gone by */

    /* Only a shader of a suite has these. */
    SECTION_GUESSES,
    SECTION_PROBES,       /* the changes that each makes */
    SECTION_PROBE_IMAGES, /* the file of each */

    SECTION_OUTPUTS, /* the name of each further colour output that is compared, if there are any */
    SECTION_COUNT
} Section;

typedef struct {
    const char *key;
    const char *value; /* a hash; for an emitter's simulation, one for each frame; or else the value as text */

    /* These are not stored. */
    const char *file;    /* behind a shader or a texture, for messages */
    const char *pass;    /* that a shader belongs to, or NULL */
    bool is_replacement; /* of a built-in shader, by --shaders */
    bool is_telling;     /* a key of the defaults that is known to change pictures by being there */
} Fact;

typedef ARRAY(Fact) Facts;

/* Zero is the empty manifest. */
typedef struct {
    const char *scene;     /* its path from the manifest's folder; or that of the suite, or of the lone shader */
    const char *emberbake; /* the version that drew the images */
    bool has_tolerance;    /* older manifests do not */
    double tolerance;      /* the scene's own */
    Facts sections[SECTION_COUNT];
    HashMap added[SECTION_COUNT]; /* from each key as it was added, to its index */
    Arena arena;
} Manifest;

/* Both copy their strings. `file` may be NULL. */
void manifest_add(Manifest *manifest, Section section, const char *key, const char *value, const char *file);
void manifest_add_hash(Manifest *manifest, Section section, const char *key, uint64_t hash, const char *file);

/* In place of what the section held. */
void manifest_copy_section(Manifest *manifest, const Manifest *from, Section section);

/* NULL if there is none. */
const char *manifest_find(const Manifest *manifest, Section section, const char *key);

/* Whether the section has the fact's key, with the same value. */
bool manifest_holds(const Manifest *manifest, Section section, const Fact *fact);

typedef enum { MANIFEST_READ, MANIFEST_ABSENT, MANIFEST_DAMAGED, MANIFEST_TOO_NEW } ManifestState;

/* The error is set for the last two states. With `text` NULL the file at `path` is read. */
ManifestState manifest_read(Manifest *manifest, const char *path, const char *text, Error *error);
bool manifest_write(const Manifest *manifest, const char *path, Error *error);
void manifest_free(Manifest *manifest);
