/* The keys of the camera. */
#include "scene/fields/tables.h"

static bool camera_finish(const FieldReader *reader, void *record)
{
    const Camera *camera = record;

    if (camera->type == CAMERA_ORTHOGRAPHIC)
        return true;
    if (camera->far <= camera->near)
        return FAIL_AT(reader->error, node_place_of(camera->source, "far"), "'far' is not beyond 'near'; raise it");

    for (size_t i = 0; i < camera->position.count + camera->target.count; i++) {
        double time = i < camera->position.count ? camera->position.keys[i].at
                                                 : camera->target.keys[i - camera->position.count].at;
        Vec3 sight = vec3_subtract(curve_vector(&camera->target, time), curve_vector(&camera->position, time));

        if (vec3_length(sight) == 0)
            return FAIL_AT(reader->error, node_place_of(camera->source, "target"),
                           "the camera's 'target' is its 'position', so it looks nowhere; move one");
        if (GIVEN(camera, "up") && vec3_length(vec3_cross(vec3_unit(sight), vec3_unit(camera->up))) < 1e-9)
            return FAIL_AT(reader->error, node_place_of(camera->source, "up"),
                           "the camera looks along its 'up'; choose another, such as [0, 0, -1]");
    }
    return true;
}

#define FLAT .kinds = KIND(CAMERA_ORTHOGRAPHIC)
#define DEEP .kinds = KIND(CAMERA_PERSPECTIVE)

const Table CAMERA_TABLE = {
    .name = "camera",
    .help = "The view. It fixes the height of what is seen; the width follows the image's shape.",
    .size = sizeof(Camera),
    .shorthand = "type",
    .finish = camera_finish,
    .fields =
        (const Field[]){
            FIELD(Camera, type, TYPE_CHOICE,
                  "An `orthographic` camera looks along -z, unless it has a `pitch` or a `yaw`.",
                  .initial = "orthographic", CHOICES("orthographic", "perspective")),
            FIELD(Camera, center, TYPE_VECTOR_TRACK, "What is in the middle of the image.", .initial = "[0, 0]",
                  .unit = "units", FLAT),
            FIELD(Camera, height, TYPE_NUMBER_TRACK, "How much the image shows, top to bottom.", .initial = "4",
                  .unit = "units", AT_LEAST(1e-6), FLAT),
            FIELD(Camera, pitch, TYPE_NUMBER_TRACK,
                  "How steeply it looks down on the ground: 30 is the usual isometric view, and 90 is from above. "
                  "Default: it looks along -z.",
                  .unit = "degrees", BETWEEN(-90, 90), FLAT),
            FIELD(Camera, yaw, TYPE_NUMBER_TRACK,
                  "How far it has gone round `center`, counter-clockwise from above: at 90 it looks from +x.",
                  .unit = "degrees", FLAT),
            FIELD(Camera, position, TYPE_VECTOR_TRACK, "Where the camera is.", .initial = "[0, 1, 5]", .unit = "units",
                  DEEP),
            FIELD(Camera, target, TYPE_VECTOR_TRACK, "What it looks at.", .initial = "[0, 1, 0]", .unit = "units",
                  DEEP),
            FIELD(Camera, up, TYPE_VECTOR, "Which way is up in the image.", .initial = "[0, 1, 0]", DEEP,
                  .flags = FIELD_NONZERO),
            FIELD(Camera, fov, TYPE_NUMBER_TRACK, "The angle of view, top to bottom.", .initial = "45",
                  .unit = "degrees", BETWEEN(0.01, 179), DEEP),
            FIELD(Camera, near, TYPE_NUMBER, "Nothing nearer is drawn.", .initial = "0.05", .unit = "units",
                  AT_LEAST(1e-6), DEEP),
            FIELD(Camera, far, TYPE_NUMBER, "Nothing farther is drawn.", .initial = "10000", .unit = "units",
                  AT_LEAST(1e-6), DEEP),
            FIELD(Camera, ground, TYPE_CHOICE,
                  "The plane that `pitch` looks down on, and in which `yaw` and `--views` turn. With `auto` it is `xy` "
                  "if an emitter is `planar` and the camera is orthographic, with no `pitch` or `yaw`; otherwise `xz`.",
                  .initial = "auto", CHOICES("auto", "xz", "xy")),
            {0},
        },
};
