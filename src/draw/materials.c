#include "draw/materials.h"

#include "draw/primitives/solids.h"
#include "scene/model/obj.h"

static bool is_shaded(const Scene *scene, const Emitter *emitter)
{
    (void)scene;
    return emitter->lit.enabled && emitter->lit.relief > 0 && !emitter_is_mesh(emitter) && !emitter_tumbles(emitter) &&
           !emitter_distorts(emitter);
}

static bool is_spike(const Scene *scene, const Emitter *emitter)
{
    (void)scene;
    return emitter->sprite.shape == SPRITE_SPIKE;
}

static bool is_round_figure(const Scene *scene, const Emitter *emitter)
{
    return emitter->sprite.is_figure && !is_spike(scene, emitter);
}

static bool dissolves(const Scene *scene, const Emitter *emitter)
{
    (void)scene;
    return emitter->dissolve.enabled;
}

static bool moves_picture(const Scene *scene, const Emitter *emitter)
{
    const Sprite *sprite = &emitter->sprite;

    (void)scene;
    if (sprite->is_figure && sprite->texture.image == NULL)
        return false;
    return emitter_scrolls(emitter) || sprite->mirror != MIRROR_NONE || sprite->mapping == MAPPING_ROUND ||
           obj_model_wraps(&emitter->mesh.shape);
}

static bool has_background(const Scene *scene, const Emitter *emitter)
{
    (void)scene;
    return emitter->sprite.background.channels[3] > 0;
}

static bool has_ramp(const Scene *scene, const Emitter *emitter)
{
    (void)scene;
    return emitter->ramp.count > 0 && !emitter_distorts(emitter);
}

static bool burns(const Scene *scene, const Emitter *emitter)
{
    (void)scene;
    return emitter->dissolve.edge.enabled && emitter->dissolve.edge.width > 0;
}

static bool is_masked(const Scene *scene, const Emitter *emitter)
{
    (void)scene;
    return emitter->sprite.is_figure || emitter->dissolve.enabled;
}

static bool distorts(const Scene *scene, const Emitter *emitter)
{
    (void)scene;
    return emitter_distorts(emitter);
}

bool emitter_is_veiled(const Scene *scene, const Emitter *emitter)
{
    return scene->gas.enabled && emitter->visible && !shader_is_given(&emitter->shader) && !emitter_distorts(emitter);
}

bool emitter_uses_surface(const Scene *scene, const Emitter *emitter)
{
    return is_masked(scene, emitter) || moves_picture(scene, emitter) || has_background(scene, emitter) ||
           has_ramp(scene, emitter) || distorts(scene, emitter);
}

const Material MATERIALS[] = {
    {"surface", NULL, NULL, emitter_uses_surface},
    {"figure", "sprite", "FIGURE", is_round_figure},
    {"spike", "sprite", "SPIKE", is_spike},
    {"scroll", "sprite", "SCROLL", moves_picture},
    {"background", "sprite", "BACKGROUND", has_background},
    {"dissolve", "dissolve", "DISSOLVE", dissolves},
    {"shaded", "lit", "SHADED", is_shaded},
    {"ramp", "ramp", "RAMP", has_ramp},
    {"burn", NULL, NULL, burns},
    {"mask", NULL, NULL, is_masked},
    {"soft", "soft", "SOFT", emitter_fades_at_solids},
    {"distort", "distort", "DISTORT", distorts},
    {"map_normal", NULL, NULL, NULL},
    {"map_depth", NULL, NULL, NULL},
    {"map_grey", NULL, NULL, NULL},
    {"map_black", NULL, NULL, NULL},
    {"veil", NULL, NULL, emitter_is_veiled},
    {0},
};

unsigned materials_of(const Scene *scene, const Emitter *emitter)
{
    unsigned materials = 0;

    for (unsigned i = 0; MATERIALS[i].name != NULL && !shader_is_given(&emitter->shader); i++)
        if (MATERIALS[i].applies != NULL && MATERIALS[i].applies(scene, emitter))
            materials |= 1U << i;
    return materials;
}

unsigned material_bit(const char *name)
{
    for (unsigned i = 0; MATERIALS[i].name != NULL; i++)
        if (string_equal(MATERIALS[i].name, name))
            return 1U << i;
    return 0;
}

char *materials_slot_text(unsigned materials, bool for_vertex_stage)
{
    Text slot = {0};
    Text calls = {0};

    for (unsigned i = 0; MATERIALS[i].name != NULL; i++) {
        if ((materials & 1U << i) != 0) {
            text_printf(&slot, "#include \"materials/%s.glsl\"\n", MATERIALS[i].name);
            text_printf(&calls, for_vertex_stage ? "prepare_%s(position); " : "color = apply_%s(color, local); ",
                        MATERIALS[i].name);
        }
    }
    text_printf(&slot,
                for_vertex_stage ? "void prepare_materials(vec3 position) { %s}\n"
                                 : "vec4 apply_materials(vec4 color, vec2 local) { %sreturn color; }\n",
                text_string(&calls));
    text_free(&calls);
    return text_release(&slot);
}
