/* The light that reaches a place: from all round, from the scene's light past the shadows, and from glowing particles.
 * It is worked out on the processor, so every driver gets the same. */
#pragma once

#include "draw/light/shadows.h"

typedef struct {
    Vec3 position, light;
    double radius;
} Lamp;

enum { LAMPS_SIDE_BY_SIDE = 8 };

/* Lamps laid out for vector instructions. A place that is not in use has no light. */
typedef struct {
    float position[3][LAMPS_SIDE_BY_SIDE], light[3][LAMPS_SIDE_BY_SIDE];
    float per_radius[LAMPS_SIDE_BY_SIDE];
} LampGroup;

/* Zero is ready for lighting_update. */
struct Lighting {
    Vec3 ambient, direct, to_light;
    bool is_for_map; /* an engine will scale this light, so white is no limit to it */
    Shadows shadows;
    ARRAY(LampGroup) lamps;
    size_t lamp_count;
};

/* `mean_alphas` has the mean alpha of each emitter's sprite. */
void lighting_update(Lighting *lighting, const Frame *frame, const float *mean_alphas);

/* The same for one white light of intensity 1, and no other. `to_light` is in the camera's right, up and forward. */
void lighting_from_side(Lighting *lighting, const Frame *frame, Vec3 to_light, const float *mean_alphas);
void lighting_free(Lighting *lighting);

/* It shines until the next update. */
void lighting_add_lamp(Lighting *lighting, Lamp lamp);

/* On a surface with this unit normal, or from every side if it is NULL. */
Vec3 lighting_glow(const Lighting *lighting, Vec3 position, const Vec3 *normal);

typedef struct {
    Vec3 light;
    double direct_share; /* of it that comes from the scene's light */
} Shade;

/* For a particle that takes `facing` (0 to 1) of the direct light. */
Shade lighting_shade(const Lighting *lighting, Vec3 position, double radius, double facing);
