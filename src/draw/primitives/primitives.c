#include "draw/primitives/primitives.h"

#include "draw/primitives/billboards.h"
#include "draw/primitives/meshes.h"
#include "draw/primitives/ribbons.h"

static const PrimitiveKind KINDS[] = {
    [PRIMITIVE_QUAD] = {"primitives/quad.glsl", NULL, "primitive", .draw = billboards_draw, .bound = billboards_bound},
    [PRIMITIVE_POINT] = {"primitives/point.glsl", "POINT", "primitive", billboards_draw, billboards_bound,
                         .is_point = true},
    [PRIMITIVE_STREAK] = {"primitives/quad.glsl", "STREAK", "primitive", billboards_draw, streaks_bound,
                          .stretches = true},
    [PRIMITIVE_TRAIL] = {"primitives/ribbon.glsl", "RIBBON", "primitive", trails_draw, trails_bound, .is_ribbon = true},
    [PRIMITIVE_MESH] = {"primitives/mesh.glsl", "MESH", "primitive", .draw = meshes_draw, .bound = meshes_bound},
    [PRIMITIVE_BEAM] = {"primitives/ribbon.glsl", "RIBBON", "primitive", beams_draw, beams_bound, .is_ribbon = true},
};

/* A quad that does not face the camera. */
static const PrimitiveKind ORIENTED = {"primitives/oriented.glsl", "ORIENTED", "facing", .draw = billboards_draw,
                                       .bound = billboards_bound};

const PrimitiveKind *primitive_kind(Primitive primitive)
{
    return &KINDS[primitive];
}

const PrimitiveKind *primitive_of(const Emitter *emitter)
{
    return emitter->primitive == PRIMITIVE_QUAD && !emitter_faces_camera(emitter) ? &ORIENTED
                                                                                  : &KINDS[emitter->primitive];
}
