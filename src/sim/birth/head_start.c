#include "sim/birth/head_start.h"

#include "sim/motion/integrators.h"
#include "sim/motion/paths.h"

static void take_stride(const Plan *plan, Store *store, size_t row, double age, Vec3 velocity)
{
    Vec3 gravity = emitter_gravity(plan->emitter);
    Vec3 position = vec3_along(vec3_along(store_position(store, row), velocity, age), gravity, age * age / 2);

    if (plan->emitter->path.source != NULL) {
        Winding winding = winding_of(plan, store, row);

        position = vec3_add(position, vec3_subtract(winding_offset(&winding, age), winding_offset(&winding, 0)));
    }
    for (int axis = 0; axis < 3; axis++) {
        store->position[axis][row] = (float)vec3_component(position, axis);
        store->velocity[axis][row] += (float)(vec3_component(gravity, axis) * age);
    }
}

void head_start_apply(const Plan *plan, Store *store, size_t first, Ticks time)
{
    Block block;
    Lanes velocities;

    for (; first < store->count; first += BLOCK_SIZE) {
        block_load(&block, plan, store, first, run_end(first, BLOCK_SIZE, store->count) - first);
        block.step_clock = timeline_clock(&plan->timeline, maths_max(time, 0));
        for (size_t i = 0; i < block.count; i++) {
            block.age[i] = (float)ticks_to_seconds(maths_max(time - store->birth[first + i], 0));
            block.offset[i] = block.span[i] = 0;
        }
        forces_evaluate(plan->emitter, plan->forces, &(Probe){&block, &block.position, &block.velocity, 0}, &velocities,
                        NULL);
        for (size_t i = 0; i < block.count; i++)
            if (block.age[i] > 0)
                take_stride(plan, store, first + i, block.age[i], lanes_get(&velocities, i));
    }
}
