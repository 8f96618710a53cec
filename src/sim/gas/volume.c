#include "sim/gas/volume.h"

#include "base/hash.h"

#include <string.h>

void volume_resize(Volume *volume, const int size[3])
{
    memcpy(volume->size, size, sizeof volume->size);

    size_t count = volume_cell_count(volume);
    if (count > volume->capacity || volume->smoke == NULL) {
        free(volume->smoke);
        volume->capacity = count + count / 4 + 1;
        volume->smoke = memory_allocate(volume->capacity, VOLUME_CELL_BYTES);
    }
    volume->heat = volume->smoke + count;
    for (size_t axis = 0; axis < 3; axis++)
        volume->velocity[axis] = volume->heat + (axis + 1) * count;
}

void volume_copy(Volume *copy, const Volume *volume)
{
    const Volume room = *copy;

    *copy = *volume;
    copy->smoke = room.smoke;
    copy->capacity = room.capacity;
    volume_resize(copy, volume->size);
    memcpy(copy->smoke, volume->smoke, volume_cell_count(volume) * VOLUME_CELL_BYTES);
}

void volume_free(Volume *volume)
{
    free(volume->smoke);
    *volume = (Volume){0};
}

uint64_t volume_hash(const Volume *volume)
{
    size_t count = volume_cell_count(volume);

    if (count == 0)
        return 0;
    return hash_bytes(hash_bytes(0, &volume->origin, sizeof volume->origin), volume->smoke, count * VOLUME_CELL_BYTES);
}
