/* A material changes the colour of a particle's pixels, on any primitive. Each is shaders/materials/NAME.glsl, which
 * defines prepare_NAME for the vertex stage and apply_NAME for the fragment stage. They apply in the table's order. */
#pragma once

#include "scene/model/scene.h"

typedef struct {
    const char *name;
    const char *key;    /* of the emitter, which turns it on. It and `define` are NULL for a row that serves others */
    const char *define; /* is defined while it is on. A shader with no <materials> slot draws it by testing this */
    bool (*applies)(const Scene *scene, const Emitter *emitter); /* NULL for a map's, which draw/map_look.c adds */
} Material;

extern const Material MATERIALS[]; /* ends with a NULL name */

/* Whether a material goes by the place on the sprite, so that even a round or a tiny sprite needs drawing in full. */
bool emitter_uses_surface(const Scene *scene, const Emitter *emitter);

/* Whether the gas in front of the emitter's particles hides them, through materials/veil.glsl. */
bool emitter_is_veiled(const Scene *scene, const Emitter *emitter);

/* A bit for each row that applies. None does with the scene's own shaders. */
unsigned materials_of(const Scene *scene, const Emitter *emitter);

/* The bit of the row with this name. */
unsigned material_bit(const char *name);

/* The text of the slot <materials>: their files, and a function that calls each. */
char *materials_slot_text(unsigned materials, bool for_vertex_stage);
