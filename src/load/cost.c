#include "load/cost.h"

#include "base/machine.h"
#include "draw/atlas.h"
#include "draw/plan/frame_plan.h"
#include "scene/limits.h"
#include "scene/model/timeline.h"

/* Memory, from the peak of real runs on llvmpipe. */
#define BASE_BYTES 100e6
#define PARTICLE_BYTES 320.0   /* its state, a copy between steps, two snapshots, and its place in the drawing order */
#define TRAIL_POINT_BYTES 64.0 /* likewise */
#define FRAME_PIXEL_BYTES 16.0 /* the frames that wait to be encoded */
#define IMAGE_PIXEL_BYTES 4.0  /* as the scene holds a file */
#define LEVELS_BYTES 7.0       /* for each texel of a sprite: its smaller copies, while they are made */
#define GAS_CELL_BYTES 205.0   /* with every block in use: the solver, two snapshots, the light and the textures */
#define GAS_COPY_BYTES 24.0    /* more, for a state between steps or for each of the two that close a loop */
#define MOST_TEXTURE_BYTES 270e6

/* Past these a scene gets a warning. Each but the first stands for over a minute on two cores. */
#define MUCH_MEMORY 2e9
#define MANY_WARM_UP_STEPS 1e5
#define MANY_STEPS 1e6
#define MANY_PARTICLE_STEPS 1e10
#define MANY_BIRTHS 5e8
#define MANY_GAS_CELL_STEPS 2e9
#define MANY_PASS_PIXELS 2e10

typedef struct {
    Cost cost;
    double largest_part;
} Parts;

static void add_part(Parts *parts, double bytes, const Node *key)
{
    parts->cost.bytes += bytes;
    if (bytes > parts->largest_part) {
        parts->largest_part = bytes;
        parts->cost.largest = key;
    }
}

static double area(Extent size)
{
    return (double)size.width * size.height;
}

static double texel_bytes(bool is_8bit)
{
    return is_8bit ? 4 : 16;
}

/* Whether the renderer may keep a copy of the canvas with its solids, as render/fast/row_shortcuts.c decides. */
static bool may_copy_canvas(const Scene *scene, const PlanPass *row)
{
    FOR_EACH (const Emitter, emitter, &scene->emitters)
        if (emitter_writes_depth(emitter))
            return false;
    return row->target->format == BUFFER_FLOAT && (scene->hdr.enabled || !scene->paints_backdrop);
}

static void add_buffers(Parts *parts, const Scene *scene)
{
    FramePlan plan = plan_frame(scene, (PlanOptions){.is_estimate = true});
    double of_canvas = area(scene->size) * FRAME_PIXEL_BYTES;

    for (size_t i = 0; i < plan.buffers.count; i++) {
        const PlanBuffer *buffer = plan.buffers.items[i];
        double bytes = area(buffer->size) * buffer_format_bytes(buffer->format);

        if (buffer->image != NULL)
            bytes += (double)image_pixel_count(buffer->image) * IMAGE_PIXEL_BYTES;
        if (buffer->key != NULL)
            add_part(parts, bytes, buffer->key);
        else
            of_canvas += bytes;
    }
    for (size_t i = 0; i < plan.passes.count; i++)
        if (plan.passes.items[i]->action == ACTION_SOLIDS && may_copy_canvas(scene, plan.passes.items[i]))
            of_canvas += area(plan.passes.items[i]->target->size) * texel_bytes(false);
    add_part(parts, of_canvas, node_get(scene->source, scene->supersample > 1 ? "supersample" : "size"));
    plan_free(&plan);
}

static void add_sprite(Parts *parts, const Scene *scene, const Emitter *emitter)
{
    const Sprite *sprite = &emitter->sprite;
    const Image *image = sprite->texture.image;
    const Emitter *first_user = scene->emitters.items;

    while (!emitters_share_atlas(first_user, emitter))
        first_user++;
    if (image == NULL || first_user != emitter)
        return;

    bool mipmaps = emitter_uses_mipmaps(emitter);
    Atlas atlas = atlas_lay_out((Extent){image->width, image->height}, sprite->flipbook.grid, mipmaps);
    add_part(parts,
             maths_min(area(atlas.size) * texel_bytes(scene->precision == PRECISION_8BIT), MOST_TEXTURE_BYTES) +
                 (double)image_pixel_count(image) * (IMAGE_PIXEL_BYTES + (mipmaps ? LEVELS_BYTES : 0)),
             node_get(sprite->source, "texture"));
}

static const Node *gas_size_key(const Gas *gas)
{
    return GIVEN(gas, "cells") ? node_get(gas->source, "cells") : NULL;
}

static void add_gas(Parts *parts, const Scene *scene)
{
    const Gas *gas = &scene->gas;
    double copies = scene->loop ? 3 : 1;

    add_part(parts, gas_cell_count(gas) * (GAS_CELL_BYTES + copies * GAS_COPY_BYTES), gas_size_key(gas));
}

Cost cost_of(const Scene *scene)
{
    Parts parts = {.cost = {.workload = scene_workload(scene, ESTIMATE_LIKELY), .bytes = BASE_BYTES}};
    const Workload *workload = &parts.cost.workload;

    add_buffers(&parts, scene);
    add_part(&parts, workload->particles.amount * PARTICLE_BYTES, workload->particles.key);
    add_part(&parts, workload->trail_points.amount * TRAIL_POINT_BYTES, workload->trail_points.key);
    FOR_EACH (const Emitter, emitter, &scene->emitters)
        add_sprite(&parts, scene, emitter);
    if (scene->gas.enabled)
        add_gas(&parts, scene);
    return parts.cost;
}

double cost_cache_bound(void)
{
    return maths_clamp((machine_memory() - 1e9) / 4, 0, 2e9);
}

/* Particles that pass the bound would be copied in vain, at about the cost of a step. */
double cost_of_caching(const Scene *scene)
{
    const double fewest_particle_steps = 1e6; /* some hundredths of a second */
    const double particle_bytes = 100;
    const double trail_point_bytes = 12;
    const Cost cost = cost_of(scene);
    const Workload *workload = &cost.workload;
    double bytes = (double)scene->frames * scene_moments(scene) *
                   (workload->particles.amount * particle_bytes + workload->trail_points.amount * trail_point_bytes +
                    (scene->gas.enabled ? gas_cell_count(&scene->gas) * VOLUME_CELL_BYTES : 0));
    double bound = cost_cache_bound();
    bool gains = scene->gas.enabled || (workload->particle_steps >= fewest_particle_steps && bytes <= bound);

    return gains && cost.bytes < machine_memory() / 2 ? maths_min(bytes, bound) : 0;
}

char *cost_describe_bytes(double bytes)
{
    return bytes < 1e9 ? string_printf("%.0f MB", bytes / 1e6) : string_printf("%.1f GB", bytes / 1e9);
}

/* A loop warms up for as long as its particles last. If no one key explains a tenth of that, `loop` is named. */
static const Node *cause_of_warm_up(const Scene *scene, double seconds)
{
    const Node *cause = node_get(scene->source, "warmup");
    double longest = scene->warmup;

    for (size_t i = 0; scene->loop && i < scene->emitters.count; i++) {
        const Emitter *emitter = &scene->emitters.items[i];
        const char *const keys[] = {"life", "delay", "start", "life_over_time"};
        const double lengths[] = {emitter->life.max, emitter->delay.max, emitter->start,
                                  curve_peak(&emitter->life_over_time)};

        for (size_t k = 0; k < COUNT_OF(keys); k++) {
            if (lengths[k] > longest && GIVEN(emitter, keys[k])) {
                longest = lengths[k];
                cause = node_get(emitter->source, keys[k]);
            }
        }
    }
    if (scene->step_rate > seconds && GIVEN(scene, "step_rate"))
        return node_get(scene->source, "step_rate");
    return scene->loop && longest < seconds / 10 ? node_get(scene->source, "loop") : cause;
}

static void warn_of_steps(const Scene *scene, const Workload *workload, StringList *warnings)
{
    double warm_up = workload->warm_up_steps / scene->step_rate;
    const char *length_key = GIVEN(scene, "step_rate") ? "step_rate"
                             : GIVEN(scene, "fps")     ? "fps"
                             : GIVEN(scene, "frames")  ? "frames"
                                                       : "duration";

    if (workload->warm_up_steps >= MANY_WARM_UP_STEPS) {
        const Node *cause = cause_of_warm_up(scene, warm_up);

        string_list_warn(
            warnings, cause->place,
            "with this '%s' the %s warms up for %.0f s, which is %.0f steps before frame 0; that may be slow",
            cause->key, scene->loop ? "loop" : "scene", warm_up, workload->warm_up_steps);
    } else if (workload->steps >= MANY_STEPS) {
        string_list_warn(warnings, node_place_of(scene->source, length_key),
                         "with this '%s' the scene takes %.0f steps; that may be slow", length_key, workload->steps);
    }
}

static void warn_of_tally(Tally tally, const char *what, const char *consequence, StringList *warnings)
{
    string_list_warn(warnings, tally.key->place, "with this '%s' of '%s' the scene has about %.0f %s, %s; %s",
                     tally.key->key, tally.emitter->name, tally.amount, what, consequence, tally_remedy(tally));
}

static void warn_of_memory(const Scene *scene, const Cost *cost, StringList *warnings)
{
    double available = machine_memory();
    if (cost->bytes < maths_min(MUCH_MEMORY, available))
        return;

    char *needed = cost_describe_bytes(cost->bytes);
    char *limit = cost_describe_bytes(available);
    string_list_warn(warnings, cost->largest != NULL ? cost->largest->place : (Place){.file = scene->path},
                     "with this '%s' drawing the scene takes about %s of memory, %s %s here",
                     cost->largest != NULL ? cost->largest->key : "size", needed,
                     cost->bytes > available ? "and there is only" : "of", limit);
    free(limit);
    free(needed);
}

static void warn_of_passes(const Scene *scene, StringList *warnings)
{
    FramePlan plan = plan_frame(scene, (PlanOptions){.is_estimate = true});
    const Pass *largest = NULL;
    double most = 0;
    double total = 0;

    for (size_t i = 0; i < plan.passes.count; i++) {
        const PlanPass *row = plan.passes.items[i];
        if (row->scene_pass == NULL)
            continue;

        double pixels = area(row->target->size) * row->scene_pass->repeat * scene->frames *
                        (row->phase == PHASE_MOMENT ? scene_moments(scene) : 1);
        largest = pixels > most ? row->scene_pass : largest;
        most = maths_max(most, pixels);
        total += pixels;
    }
    if (largest != NULL && total > MANY_PASS_PIXELS)
        string_list_warn(warnings, node_place_of(largest->source, "repeat"),
                         "with this the passes shade %.0f billion pixels in all, which will be slow; use fewer runs, "
                         "frames or pixels",
                         total / 1e9);
    plan_free(&plan);
}

static void warn_of_gas(const Scene *scene, const Workload *workload, StringList *warnings)
{
    double cells = scene->gas.enabled ? gas_cell_count(&scene->gas) : 0;

    if (cells * workload->steps > MANY_GAS_CELL_STEPS)
        string_list_warn(warnings, node_place_of(scene->gas.source, "cells"),
                         "the gas takes %.0f steps of up to %.0f cells, which will be slow; for a draft, lower 'cells' "
                         "or 'step_rate'",
                         workload->steps, cells);
}

void cost_warn(const Scene *scene, StringList *warnings)
{
    Cost cost = cost_of(scene);
    const Workload *workload = &cost.workload;

    warn_of_steps(scene, workload, warnings);
    if (workload->particles.amount > LIMIT_PARTICLES)
        warn_of_tally(workload->particles, "particles at once", "so it may stop at the limit", warnings);
    else if (workload->trail_points.amount > LIMIT_TRAIL_POINTS)
        warn_of_tally(workload->trail_points, "trail points at once", "so it may stop at the limit", warnings);
    else if (workload->births.amount > MANY_BIRTHS)
        warn_of_tally(workload->births, "births in all", "which will be slow", warnings);
    else if (workload->particle_steps > MANY_PARTICLE_STEPS)
        warn_of_tally(workload->particles, "particles at once", "which will be slow over so many steps", warnings);
    warn_of_gas(scene, workload, warnings);
    warn_of_passes(scene, warnings);
    warn_of_memory(scene, &cost, warnings);
}
