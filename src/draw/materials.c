#include "draw/materials.h"

#include "draw/solids.h"

static bool is_shaded(const Scene *scene, const Emitter *emitter)
{
    (void)scene;
    return emitter->lit.enabled && emitter->lit.relief > 0 && !emitter_is_mesh(emitter);
}

const Material MATERIALS[] = {
    {"shaded", "lit", "SHADED", is_shaded},
    {"soft", "soft", "SOFT", emitter_fades_at_solids},
    {0},
};

unsigned materials_of(const Scene *scene, const Emitter *emitter)
{
    unsigned materials = 0;

    for (unsigned i = 0; MATERIALS[i].name != NULL && !shader_is_given(&emitter->shader); i++)
        if (MATERIALS[i].applies(scene, emitter))
            materials |= 1U << i;
    return materials;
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
