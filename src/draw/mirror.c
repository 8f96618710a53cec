#include "draw/mirror.h"

#include "sim/appearance.h"
#include "sim/draws.h"

Vec3 sprite_mirroring(const Emitter *emitter, const Particle *particle)
{
    static const double chances[][2] = {
        [MIRROR_X] = {1, 0},          [MIRROR_Y] = {0, 1},          [MIRROR_BOTH] = {1, 1},
        [MIRROR_RANDOM_X] = {0.5, 0}, [MIRROR_RANDOM_Y] = {0, 0.5}, [MIRROR_RANDOM] = {0.5, 0.5},
    };

    if (emitter->sprite.mirror == MIRROR_BY_SIZE)
        return appearance_signs(emitter, particle);

    const double *chance = chances[emitter->sprite.mirror];
    return (Vec3){random_unit(particle->key, DRAW_MIRROR) < chance[0] ? -1 : 1,
                  random_unit(particle->key, DRAW_MIRROR + 1) < chance[1] ? -1 : 1, 1};
}
