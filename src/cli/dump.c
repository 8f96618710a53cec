#include "base/printable.h"
#include "cli/console.h"
#include "cli/options.h"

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

static void print_heading(void *context)
{
    (void)context;
    puts("frame,emitter,id,age,life,x,y,z,vx,vy,vz,size");
}

static bool print_frame(void *context, const Scene *scene, int frame, const Snapshot *snapshot)
{
    (void)context;
    for (size_t i = 0; i < snapshot->group_count; i++)
        print_group(frame, scene->emitters.items[i].name, &snapshot->groups[i]);
    return !ferror(stdout);
}

static int run(const Options *options)
{
    Printer printer = {.is_quiet = options->quiet};
    const BakeListener listener = printer_listener(&printer);

    bake_simulate(&options->request, (SnapshotVisitor){print_heading, print_frame}, &listener);
    progress_hide(&printer.progress);
    return printer.exit_code;
}

const Command DUMP_COMMAND = {
    .name = "dump",
    .operands = "SCENE",
    .least_operands = 1,
    .most_operands = 1,
    .reads_scenes = true,
    .also_takes = OPTION_NAMES("range", "variant", "alpha"),
    .summary = "print each frame's particles as CSV",
    .details = "The columns are frame,emitter,id,age,life,x,y,z,vx,vy,vz,size. The velocity includes the flows that "
               "carry a particle. A name that a spreadsheet would take for a formula gets an apostrophe before it. It "
               "needs no GL.",
    .example = "emberbake dump fountain.yaml --range 30..30 > frame30.csv",
    .run = run,
};
