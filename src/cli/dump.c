#include "bake/batch.h"
#include "base/printable.h"
#include "scene/rules/rules.h"
#include "sim/simulation.h"

#include <inttypes.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

/* CSV can hold any character, so a program gets the name as it is, unless a CI log would act on it. */
static char *shown_name(const char *name)
{
    Text text = {0};

    if (!isatty(STDOUT_FILENO) && strstr(name, "::") == NULL && strchr(name, '\x1b') == NULL)
        return string_copy(name);
    text_append_printable(&text, name);
    return text_release(&text);
}

/* A spreadsheet runs a cell that starts like a formula, quoted or not. After an apostrophe it is text. */
static char *csv_field(const char *string)
{
    const char *start = string + strspn(string, " ");
    const char *quote = strpbrk(string, ",;\t\"\r\n") != NULL ? "\"" : "";
    Text field = {0};

    text_printf(&field, "%s%s", quote, strspn(start, "=+-@\t\r\n") > 0 ? "'" : "");
    for (; *string != '\0'; string++)
        text_printf(&field, *string == '"' ? "\"%c" : "%c", *string);
    text_append(&field, quote);
    return text_release(&field);
}

/* Nine digits bring back any float. */
static void print_group(int frame, const char *name, const ParticleGroup *group)
{
    char *shown = shown_name(name);
    char *field = csv_field(shown);

    for (size_t i = 0; i < group->particles.count && !ferror(stdout); i++) {
        const Particle *p = &group->particles.items[i];
        const float values[] = {p->age,         p->life,        p->position[0], p->position[1], p->position[2],
                                p->velocity[0], p->velocity[1], p->velocity[2], p->width};

        printf("%d,%s,%" PRIu64, frame, field, p->id);
        for (size_t k = 0; k < COUNT_OF(values); k++)
            printf(",%.9g", values[k] + 0.0);
        putchar('\n');
    }
    free(field);
    free(shown);
}

static void dump_take(Batch *batch, Take take)
{
    batch_start_work(batch, 0);

    const Scene *scene = batch_open(batch, take);
    if (scene == NULL)
        return;

    Simulation *simulation = simulation_create(scene, options_threads(batch->options));
    Timeline timeline = timeline_of(scene);
    Snapshot snapshot = {0};
    StringList warnings = {0};
    Error error;

    simulation_set_monitor(simulation, progress_warm_up_listener(&batch->progress));
    puts("frame,emitter,id,age,life,x,y,z,vx,vy,vz,size");
    for (int i = 0; i < take.scene->frame_count && !ferror(stdout); i++) {
        int frame = take.scene->first_frame + i;

        if (!simulation_sample(simulation, timeline_frame_time(&timeline, frame), &snapshot, &error)) {
            batch_fail(batch, &error);
            break;
        }
        for (size_t k = 0; k < snapshot.group_count; k++)
            print_group(frame, scene->emitters.items[k].name, &snapshot.groups[k]);
    }
    gas_warn_of_misses(scene, snapshot.gas.missed_share, snapshot.time, &warnings);
    batch_warn(batch, &warnings);
    snapshot_free(&snapshot);
    simulation_destroy(simulation);
}

static int run(const Options *options)
{
    Batch batch;
    Error error;

    if (batch_begin(&batch, options)) {
        if (batch.take_count == 1 || FAIL_INPUT(&error, "%s: holds %zu %s; dump takes one", options->operands.items[0],
                                                batch.take_count, options->variants != NULL ? "variants" : "scenes"))
            dump_take(&batch, batch_take(&batch, 0));
        else
            batch_fail(&batch, &error);
    }
    return batch_end(&batch);
}

const Command DUMP_COMMAND = {
    .name = "dump",
    .operands = "SCENE",
    .least_operands = 1,
    .most_operands = 1,
    .summary = "print each frame's particles as CSV",
    .details = "The columns are frame,emitter,id,age,life,x,y,z,vx,vy,vz,size. The velocity includes the flows that "
               "carry a particle. A name that a spreadsheet would take for a formula gets an apostrophe before it. It "
               "needs no GL.",
    .example = "emberbake dump fountain.yaml --range 30..30 > frame30.csv",
    .run = run,
};
