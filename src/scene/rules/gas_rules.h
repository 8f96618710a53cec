/* The rules between the gas and the emitters that feed it or ride it. */
#pragma once

#include "scene/model/scene.h"

/* Its force of type `gas`, or NULL. */
const Force *emitter_gas_force(const Emitter *emitter);

/* Whether the gas flows round this collider of the emitter. */
bool collider_blocks_gas(const Emitter *emitter, const Collider *collider);

/* Fills in the defaults that differ for an emitter that feeds the gas. */
void emitter_finish_feeding(Emitter *emitter);

/* Also places the box, if the scene does not. Needs the emitters linked. */
bool scene_check_gas(Scene *scene, Error *error);

/* For a run of `seconds`, in which this share of the sources missed the gas. Few misses get no warning. */
void gas_warn_of_misses(const Scene *scene, double share, double seconds, StringList *warnings);
