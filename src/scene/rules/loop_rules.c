/* What a looping scene may hold, and what --clips asks beyond that. */
#include "scene/rules/rules.h"

#define TIME_SLACK 1e-6 /* seconds */

/* A track loops if it repeats a whole number of times in the period, or is back at its first value by the end. */
static bool check_track(const Curve *track, const Node *owner, const char *key, double period, Error *error)
{
    if (curve_is_constant(track))
        return true;

    double length = track->keys[track->count - 1].at;
    if (track->repeat && length > 0)
        return fabs(maths_round(period / length) * length - period) < TIME_SLACK * maths_max(period / length, 1) ||
               FAIL_AT(error, node_place_of(owner, key),
                       "'%s' cannot loop: it repeats every %g s, which does not divide the loop's %g s; change its "
                       "last key's time",
                       key, length, period);

    Vec3 start = curve_vector(track, 0);
    return vec3_distance(start, curve_vector(track, period)) <= TIME_SLACK * (1 + vec3_length(start)) ||
           FAIL_AT(error, node_place_of(owner, key),
                   "'%s' cannot loop: it is not back at its first value at %g s; end it there, or set `repeat: true` "
                   "to jump back",
                   key, period);
}

/* An angle may also come round by whole turns. */
static bool check_angle_track(const Curve *track, const Node *owner, const char *key, double period, Error *error)
{
    if (curve_is_constant(track))
        return true;

    Vec3 turns = vec3_scale(vec3_subtract(curve_vector(track, period), curve_vector(track, 0)), 1.0 / DEGREES_PER_TURN);
    Vec3 whole = {maths_round(turns.x), maths_round(turns.y), maths_round(turns.z)};
    return (!track->repeat && vec3_distance(turns, whole) <= TIME_SLACK) ||
           check_track(track, owner, key, period, error);
}

static bool check_emitter(const Emitter *emitter, double period, Error *error)
{
    const char *because = "depends on all that went before; remove it or `loop`";

    if (emitter->max_alive > 0 && !emitter_counts_steps(emitter)) /* which counts afresh in each period */
        return FAIL_AT(error, node_place_of(emitter->source, "max_alive"),
                       "'max_alive' cannot loop: which births it skips %s", because);

    for (size_t i = 0; i < emitter->bursts.count; i++) {
        const Burst *burst = &emitter->bursts.items[i];
        double last = burst->time + burst->interval * maths_max(burst->times - 1, 0);

        if (last >= period)
            return FAIL_AT(
                error, burst->source->place,
                "this burst cannot loop: it falls at %g s, and the loop lasts %g s; make it earlier, or add frames",
                last, period);
    }
    for (size_t i = 0; i < emitter->forces.count; i++) {
        const Force *force = &emitter->forces.items[i];

        if (force->type == FORCE_SEPARATION)
            return FAIL_AT(error, force->source->place, "the force 'separation' cannot loop: where neighbours are %s",
                           because);
        if (!check_track(&force->center, force->source, "center", period, error))
            return false;
    }
    return check_track(&emitter->transform.scale, emitter->transform.source, "scale", period, error) &&
           check_angle_track(&emitter->transform.rotation, emitter->transform.source, "rotation", period, error) &&
           check_track(&emitter->beam.to, emitter->beam.source, "to", period, error) &&
           check_track(&emitter->position, emitter->source, "position", period, error);
}

static double period_of(const Scene *scene)
{
    return (double)scene->frames * scene->fps.denominator / scene->fps.numerator;
}

bool track_comes_round(const Curve *track, const Scene *scene)
{
    Error reason;

    return check_track(track, scene->source, "loop", period_of(scene), &reason);
}

bool scene_check_loop(const Scene *scene, Error *error)
{
    const Camera *camera = &scene->camera;
    double period = period_of(scene);

    for (size_t i = 0; i < scene->emitters.count; i++)
        if (!check_emitter(&scene->emitters.items[i], period, error))
            return false;
    return check_track(&camera->center, camera->source, "center", period, error) &&
           check_track(&camera->height, camera->source, "height", period, error) &&
           check_track(&camera->pitch, camera->source, "pitch", period, error) &&
           check_angle_track(&camera->yaw, camera->source, "yaw", period, error) &&
           check_track(&camera->position, camera->source, "position", period, error) &&
           check_track(&camera->target, camera->source, "target", period, error) &&
           check_track(&camera->fov, camera->source, "fov", period, error);
}

static bool check_uniforms(const Shader *shader, double period, Error *error)
{
    FOR_EACH (const Binding, uniform, &shader->uniforms)
        FOR_EACH (const Term, term, &uniform->terms)
            if (formula_track(term->formula) != NULL &&
                !check_track(formula_track(term->formula), &(Node){.place = uniform->place}, uniform->name, period,
                             error))
                return false;
    return true;
}

static bool check_passes(const Pipeline *pipeline, double period, Error *error)
{
    FOR_EACH (const Pass, pass, &pipeline->passes)
        if (!check_uniforms(&pass->shader, period, error))
            return false;
    return true;
}

bool scene_check_clips(const Scene *scene, Error *error)
{
    double period = period_of(scene);

    if (scene->emitters.count == 0)
        return FAIL_INPUT(error, "%s: --clips starts and stops emitters, and the scene has none; leave it out",
                          scene->path);
    FOR_EACH (const Emitter, emitter, &scene->emitters) {
        if (emitter->pool.count == 0 && shader_has_source(&emitter->shader, "id"))
            return FAIL_AT(
                error, node_place_of(emitter->source, "shader"),
                "the source 'id' counts births, so it would jump between --clips; bind 'random', or use a 'pool'");
        if (!check_track(&emitter->shape.scale, emitter->shape.source, "scale", period, error) ||
            !check_uniforms(&emitter->shader, period, error) || !check_passes(&emitter->pipeline, period, error))
            return false;
    }
    return check_passes(&scene->pipeline, period, error);
}
