#include "load/loop_join.h"

#include "draw/atlas.h"
#include "draw/primitives/skin.h"
#include "sim/simulation.h"

#include <string.h>

#define NOTICED_PIXELS 0.25
#define NOTICED_LEVEL (2.0 / 255)
#define MOST_PARTICLE_STEPS 1e6 /* for the trial of one emitter */

enum { MOST_TRIED = 512 };               /* particles of one emitter */
enum { MOST_UNORDERED_VERTICES = 1024 }; /* of a mesh that may come round with its corners swapped */

/* The ways in which a particle can differ from itself. The last takes in whatever else moves its triangles. */
typedef enum { SAME, PLACE, SIZE, ANGLE, COLOR, CELL, MATERIAL, SHAPE } Aspect;

/* This table gives only the wording of the warning. A row's keys are named in it if the emitter has them. */
static const struct {
    const char *name;
    const char *keys[8];
} ASPECTS[] = {
    [PLACE] = {"place", {"path", "forces", "speed", "velocity", "inherit_velocity", "tween.speed"}},
    [SIZE] = {"size", {"over_life.size", "over_life.width", "over_life.height", "tween.size", "tween.height"}},
    [ANGLE] = {"angle", {"spin", "over_life.rotation", "tween.rotation", "tween.turn", "align"}},
    [COLOR] = {"colour or opacity",
               {"flicker", "over_life.color", "over_life.opacity", "over_life.intensity", "tween.color",
                "tween.opacity"}},
    [CELL] = {"flipbook's cell", {"sprite.flipbook"}},
    [MATERIAL] = {"look", {"sprite.arc", "sprite.arc_start", "sprite.thickness", "dissolve", "distort"}},
    [SHAPE] = {"shape", {"tumble", "stretch", "trail", "beam.reach"}},
};

/* One emitter, run by itself from its bursts to the end of their lives. */
typedef struct {
    Scene scene;
    Emitter emitter;
    bool rides_on_gas;
    Snapshot ends[2]; /* at birth, and just before death */
    Frame frames[2];
    SkinTracer *tracer;
    Skin skins[2];
} Trial;

static Particle *particle_at(const Trial *trial, int end, size_t index)
{
    return &trial->ends[end].groups[0].particles.items[index];
}

/* In pixels of the image, from its middle. */
static Vec3 on_screen(const Trial *trial, int end, const float position[3])
{
    const View *view = &trial->frames[end].view;
    Vec3 local = view_local(view, vec3_load(position));
    double scale = view_pixels_per_unit(view, trial->scene.size.height, maths_max(local.z, view->near));

    return (Vec3){local.x * scale, local.y * scale, 0};
}

static bool are_together(const Trial *trial, const float first[3], const float last[3])
{
    return vec3_distance(on_screen(trial, 0, first), on_screen(trial, 1, last)) <= NOTICED_PIXELS;
}

/* How strongly the whole group could show, if each were like this vertex. Light shows only as far as it is bright. */
static double strength_of(const Trial *trial, const SkinVertex *vertex)
{
    const Blend *blend = &trial->emitter.blend;
    bool is_light = blend->destination_color == FACTOR_ONE || blend->destination_color == FACTOR_ONE_MINUS_SRC_COLOR;
    float brightness = is_light ? fmaxf(vertex->color[0], fmaxf(vertex->color[1], vertex->color[2])) : 1;

    return brightness * vertex->color[3] * (double)trial->ends[0].groups[0].particles.count;
}

/* Whether the traced skin shows in the image. */
static bool shows(const Trial *trial, int end)
{
    Extent size = trial->scene.size;
    bool has_color = false;
    bool has_size = false;
    int beyond = 15; /* a bit for each side of the image that all of it lies past */

    FOR_EACH (const SkinVertex, vertex, &trial->skins[end].vertices) {
        Vec3 pixel = vec3_scale(on_screen(trial, end, vertex->corner_position), 2);

        has_color |= strength_of(trial, vertex) > NOTICED_LEVEL && vertex->dissolve[0] < 1 - NOTICED_LEVEL &&
                     (!trial->emitter.sprite.is_figure || fminf(vertex->figure[0], vertex->figure[2]) > 1e-3F);
        has_size |=
            vec3_distance(pixel, vec3_scale(on_screen(trial, end, trial->skins[end].vertices.items->corner_position),
                                            2)) > NOTICED_PIXELS;
        beyond &= (pixel.x < -size.width) | (pixel.x > size.width) << 1 | (pixel.y < -size.height) << 2 |
                  (pixel.y > size.height) << 3;
    }
    return has_color && has_size && beyond == 0;
}

/* Whether nothing but its outline shows how it is turned. */
static bool is_plain(const Emitter *emitter)
{
    const Sprite *sprite = &emitter->sprite;

    return sprite->texture.image == NULL && !emitter->dissolve.enabled && !shader_is_given(&emitter->shader) &&
           !sprite_has_pivot(sprite) && !emitter_scrolls(emitter) && emitter->primitive != PRIMITIVE_BEAM &&
           (!sprite->is_figure || (curve_least(&sprite->arc) >= DEGREES_PER_TURN && curve_is_constant(&sprite->taper)));
}

static bool is_plain_ball(const Emitter *emitter)
{
    return emitter_is_mesh(emitter) && emitter->mesh.shape.kind == MESH_SPHERE && is_plain(emitter) &&
           emitter->sprite.shape == SPRITE_SQUARE;
}

/* The least turn that leaves a particle looking the same, in degrees; 0 if any does. */
static double least_turn(const Emitter *emitter, const Particle *particle)
{
    bool is_even = particle->width == particle->height;

    if (!is_plain(emitter) || emitter_is_mesh(emitter))
        return is_plain_ball(emitter) && is_even ? 0 : DEGREES_PER_TURN;
    switch (emitter->sprite.shape) {
    case SPRITE_SOFT:
    case SPRITE_DISC:
    case SPRITE_RING:
        return is_even ? 0 : 180;
    case SPRITE_SQUARE:
    case SPRITE_STAR:
        return is_even ? 90 : 180;
    case SPRITE_SNOWFLAKE:
        return is_even ? 60 : 180;
    case SPRITE_SPARK:
        return 180;
    case SPRITE_POLYGON:
        return is_even ? (double)DEGREES_PER_TURN / emitter->sprite.sides : DEGREES_PER_TURN;
    default:
        return DEGREES_PER_TURN;
    }
}

static bool are_near(const float *first, const float *last, int count)
{
    for (int i = 0; i < count; i++)
        if (fabsf(first[i] - last[i]) > NOTICED_LEVEL * maths_max(fabsf(first[i]), 1))
            return false;
    return true;
}

/* The first cell may follow the last as any cell follows another. */
static bool cells_join(const Flipbook *flipbook, const Particle *first, const Particle *last)
{
    if (flipbook->count <= 1)
        return true;

    int start = flipbook_step(flipbook, first).cell;
    FlipbookStep end = flipbook_step(flipbook, last);
    bool is_mixed = flipbook->blend && end.next != end.cell && end.mix > 0.05 && end.mix < 0.95;
    return !is_mixed && (end.cell == start || (end.cell + 1) % flipbook->count == start);
}

static bool materials_join(const SkinVertex *first, const SkinVertex *last)
{
    double swept = maths_fraction((last->figure[1] - first->figure[1]) / TAU + 0.5) - 0.5;

    return are_near(&first->figure[0], &last->figure[0], 1) && are_near(&first->figure[2], &last->figure[2], 1) &&
           fabs(swept) < NOTICED_LEVEL && are_near(first->dissolve, last->dissolve, 1) &&
           fabsf(first->distort - last->distort) < 0.001F;
}

/* A plain square, circle or mesh looks the same with its corners swapped, as a cube does after a quarter turn. */
static bool skins_join(const Trial *trial)
{
    const Skin *first = &trial->skins[0];
    const Skin *last = &trial->skins[1];
    SpriteShape shape = trial->emitter.sprite.shape;
    bool is_round = (shape == SPRITE_SOFT || shape == SPRITE_DISC || shape == SPRITE_RING);
    bool may_swap = is_plain(&trial->emitter) &&
                    (shape == SPRITE_SQUARE || (is_round && !emitter_is_mesh(&trial->emitter))) &&
                    first->vertices.count <= MOST_UNORDERED_VERTICES;
    Vec3 *places = memory_allocate(first->vertices.count, sizeof *places);
    bool joins = true;

    skin_follow(&trial->emitter, first, last, places);
    for (size_t i = 0; joins && i < first->vertices.count; i++) {
        const float *position = first->vertices.items[i].corner_position;
        float place[3];

        vec3_store(place, places[i]);
        joins = are_together(trial, position, place);
        for (size_t other = 0; may_swap && !joins && other < last->vertices.count; other++)
            joins = are_together(trial, position, last->vertices.items[other].corner_position);
    }
    free(places);
    return joins;
}

/* How the last state of one particle differs from the first state of another, or of itself. Leaves their skins. */
static Aspect compare(Trial *trial, size_t first_index, size_t last_index)
{
    const Particle *first = particle_at(trial, 0, first_index);
    Particle *last = particle_at(trial, 1, last_index);
    double turn = least_turn(&trial->emitter, first);
    double turned = turn == 0 ? 0 : remainder((double)last->rotation - first->rotation, turn);

    last->rotation = first->rotation + (float)turned;
    skin_trace(trial->tracer, &trial->frames[0], first_index, &trial->skins[0]);
    skin_trace(trial->tracer, &trial->frames[1], last_index, &trial->skins[1]);

    bool has_skins = trial->skins[0].vertices.count > 0 && trial->skins[1].vertices.count > 0;
    if (trial->rides_on_gas || !are_together(trial, first->position, last->position))
        return PLACE;
    if (!are_near(first->color, last->color, 4) || !are_near(&first->intensity, &last->intensity, 1))
        return COLOR;
    if (!cells_join(&trial->emitter.sprite.flipbook, first, last))
        return CELL;
    if (has_skins && !materials_join(trial->skins[0].vertices.items, trial->skins[1].vertices.items))
        return MATERIAL;
    if (has_skins && skins_join(trial))
        return SAME;
    if (fabsf(last->width - first->width) + fabsf(last->height - first->height) > 1e-3F * first->width)
        return SIZE;
    return fabs(turned) > 0.01 ? ANGLE : SHAPE;
}

/* Particles may also take one another's places, as those of a ring do that turns by one step. */
static bool is_replaced(Trial *trial, size_t index)
{
    Particle *last = particle_at(trial, 1, index);
    const float rotation = last->rotation;
    bool found = false;

    for (size_t i = 0; !found && i < trial->ends[0].groups[0].particles.count; i++) {
        found =
            are_together(trial, particle_at(trial, 0, i)->position, last->position) && compare(trial, i, index) == SAME;
        last->rotation = rotation;
    }
    return found;
}

/* A life that only happens to be as long as the loop may be meant to begin or end in a flash. */
static Aspect find_jump(Trial *trial)
{
    for (size_t last = 0; last < trial->ends[1].groups[0].particles.count; last++) {
        if (is_replaced(trial, last))
            continue;
        for (size_t first = 0; first < trial->ends[0].groups[0].particles.count; first++) {
            if (particle_at(trial, 0, first)->key != particle_at(trial, 1, last)->key)
                continue;

            Aspect aspect = compare(trial, first, last);
            if (shows(trial, 0) + shows(trial, 1) >= (trial->emitter.stays ? 1 : 2))
                return aspect;
        }
    }
    return SAME;
}

static Burst burst_at_start(double count)
{
    return (Burst){.count = {count, count, .ceiling = count, .mean = count}, .interval = 1, .times = 1};
}

/* The emitter alone. Its pool and one round of each burst are born at time 0, up to `most` particles in all; or with
 * neither, one particle. */
static void isolate(Trial *trial, const Scene *scene, const Emitter *original, double most, Arena *arena)
{
    static const size_t only = 0;
    Emitter *emitter = &trial->emitter;
    size_t count = original->bursts.count;
    Burst *bursts = arena_allocate(arena, count + 1, sizeof *bursts);

    for (size_t i = 0; i <= count; i++) {
        double asked =
            i < count ? varied_at(&original->bursts.items[i].count, 1) : maths_max(original->pool.count, count == 0);

        bursts[i] = burst_at_start(floor(maths_min(asked + 0.5, most)));
        most -= bursts[i].count.max;
    }
    *emitter = *original;
    emitter->bursts.items = bursts;
    emitter->bursts.count = count + 1;
    emitter->pool = (Pool){0};
    emitter->rate = (Varied){0};
    emitter->min_alive = 0;
    emitter->visible = true;
    emitter->rate_over_distance = 0;
    emitter->start = 0;
    emitter->delay = (Varied){0};
    emitter->sub_emitters.count = 0;
    emitter->feeds.enabled = false;
    emitter->beam.redraw = 0; /* a new shape is no more of a jump at the join than anywhere else */
    if (is_plain_ball(emitter) && !varied_is_given(&emitter->height) && emitter->mesh.depth == 1)
        emitter->tumble = (Varied){0};
    trial->rides_on_gas = emitter_gas_force(emitter) != NULL;
    if (trial->rides_on_gas)
        emitter->forces.count = 0;

    trial->scene = *scene;
    trial->scene.emitters.items = emitter;
    trial->scene.emitters.count = 1;
    trial->scene.parents_first = &only;
    trial->scene.gas.enabled = false;
    trial->scene.shot.clip = CLIP_NONE;
}

/* A simulation that fails is left for the real run to report. */
static Aspect try_emitter(const Scene *scene, const Emitter *emitter, const Timeline *timeline, Monitor monitor)
{
    const double last_moment = 1 - 1e-6; /* of the period */
    Trial trial = {0};
    Arena arena = {0};
    Aspect aspect = SAME;
    Error error;

    isolate(&trial, scene, emitter, maths_min(MOST_TRIED, MOST_PARTICLE_STEPS / (double)timeline->steps_per_period),
            &arena);
    Simulation *simulation = simulation_create(&trial.scene, (SimulationOptions){.monitor = monitor});
    if (simulation_sample(simulation, 0, &trial.ends[0], &error) &&
        simulation_sample(simulation, floor(last_moment * timeline->period), &trial.ends[1], &error)) {
        for (int end = 0; end < 2; end++)
            trial.frames[end] = skin_frame(&trial.scene, &trial.ends[end]);
        trial.tracer = skin_tracer_create(&trial.scene, 0);
        aspect = find_jump(&trial);
        skin_tracer_destroy(trial.tracer);
    }
    for (int end = 0; end < 2; end++) {
        skin_free(&trial.skins[end]);
        snapshot_free(&trial.ends[end]);
    }
    simulation_destroy(simulation);
    arena_free(&arena);
    return aspect;
}

/* `path` is a key, or two with a dot between. NULL if the map lacks it. */
static const Node *find_key(const Node *map, const char *path)
{
    size_t length = strcspn(path, ".");

    for (const Node *child = map->first; child != NULL; child = child->next)
        if (child->key != NULL && strlen(child->key) == length && strncmp(child->key, path, length) == 0)
            return path[length] == '\0' ? child : find_key(child, path + length + 1);
    return NULL;
}

static void warn_of_jump(const Emitter *emitter, Aspect aspect, double period, StringList *warnings)
{
    Place place = node_place_of(emitter->source, "life");
    Text keys = {0};

    for (const char *const *key = ASPECTS[aspect].keys; *key != NULL; key++) {
        const Node *node = find_key(emitter->source, *key);

        if (node != NULL) {
            place = keys.length == 0 ? node->place : place;
            text_printf(&keys, "%s'%s'", keys.length > 0 ? " and " : "", *key);
        }
    }
    string_list_warn(warnings, place,
                     "'%s' lasts the whole loop, but its %s does not end as it began, so it jumps at the join; make %s "
                     "come round in %g s, or fade it in and out",
                     emitter->name, ASPECTS[aspect].name, keys.length > 0 ? keys.data : "it", period);
    text_free(&keys);
}

/* Whether its particles are born at one time in each loop. A steady stream has births and deaths all through the loop,
 * so none of them stands out. */
static bool is_born_once(const Scene *scene, const Emitter *emitter, double period)
{
    if (emitter->bursts.count > 0 || emitter->pool.count > 0 || emitter->min_alive > 0)
        return true;
    FOR_EACH (const Emitter, parent, &scene->emitters)
        FOR_EACH (const SubEmitter, child, &parent->sub_emitters)
            if (&scene->emitters.items[child->target] == emitter)
                return child->rate == 0 && parent->rate.max * period <= 1;
    return emitter->rate.max > 0 && emitter->rate.max * period <= 1;
}

static bool lasts_the_loop(const Scene *scene, const Emitter *emitter, double period)
{
    return emitter->clip == PLAYS_ALWAYS && varied_is_constant(&emitter->life) &&
           fabs(emitter->life.max - period) < 1e-6 && is_born_once(scene, emitter, period);
}

/* An emitter that is not drawn can still show where its particles are, by their light or by their children. */
static bool leaves_a_trace(const Emitter *emitter)
{
    FOR_EACH (const SubEmitter, child, &emitter->sub_emitters)
        if (child->rate > 0)
            return true;
    return emitter->glow.enabled;
}

void loop_warn_of_particles(const Scene *scene, Monitor monitor, StringList *warnings)
{
    if (!scene->loop || scene->is_generated) /* an imported effect has no keys to name */
        return;

    Timeline timeline = timeline_of(scene);
    if ((double)timeline.steps_per_period > MOST_PARTICLE_STEPS)
        return;

    double period = ticks_to_seconds(timeline.period);
    FOR_EACH (const Emitter, emitter, &scene->emitters) {
        bool is_tried = (emitter->visible || leaves_a_trace(emitter)) && lasts_the_loop(scene, emitter, period);
        Aspect aspect = is_tried ? try_emitter(scene, emitter, &timeline, monitor) : SAME;

        if (emitter->visible ? aspect != SAME : aspect == PLACE)
            warn_of_jump(emitter, aspect, period, warnings);
    }
}
