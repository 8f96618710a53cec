/* The light that reaches a place: from all round, from the scene's light past the shadows, and from glowing particles.
 * It is worked out on the processor, so every driver gets the same. */
#pragma once

#include "draw/shadows.h"

typedef struct {
    Vec3 position, light;
    double radius;
} Lamp;

/* Zero is ready for lighting_update. */
struct Lighting {
    Vec3 ambient, direct, to_light;
    Shadows shadows;
    ARRAY(Lamp) lamps;
};

/* `mean_alphas` has the mean alpha of each emitter's sprite. */
void lighting_update(Lighting *lighting, const Frame *frame, const float *mean_alphas);

/* The same for one white light of intensity 1, and no other. `to_light` is in the camera's right, up and forward. */
void lighting_from_side(Lighting *lighting, const Frame *frame, Vec3 to_light, const float *mean_alphas);
void lighting_free(Lighting *lighting);

/* On a surface with this unit normal, or from every side if it is NULL. */
Vec3 lighting_glow(const Lighting *lighting, Vec3 position, const Vec3 *normal);

typedef struct {
    Vec3 light;
    double direct_share; /* of it that comes from the scene's light */
} Shade;

/* For a particle that takes `facing` (0 to 1) of the direct light. */
Shade lighting_shade(const Lighting *lighting, Vec3 position, double radius, double facing);
