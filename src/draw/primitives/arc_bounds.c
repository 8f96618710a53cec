#include "draw/primitives/arc_bounds.h"

/* How far the arc reaches along a direction, as a share of the radius. `away` is the angle from its middle to that. */
static double reach_of_arc(double away, double half_arc, double inner_radius)
{
    double turns = fabs(maths_fraction(away / TAU + 0.5) - 0.5) - half_arc / TAU;
    double cosine = maths_angle(maths_max(turns, 0)).cosine;

    return cosine > 0 ? cosine : cosine * inner_radius;
}

SpritePart arc_bounds(const VertexBatch *batch)
{
    const double fringe = 3; /* pixels, for the smoothed edge of a sprite that may be sheared */
    const Sprite *sprite = &batch->style->emitter->sprite;
    const AttributeValues *values = &batch->inputs.values;
    SpritePart part = WHOLE_SPRITE;

    if (batch->style->user_shader || sprite->background.channels[3] > 0 ||
        !vertex_batch_reads(batch, SOURCE_BIT(figure)))
        return part;

    double inner_radius = sprite->shape == SPRITE_POLYGON ? 0 : 1 - values->figure[0];
    for (int axis = 0; axis < 2; axis++) {
        double forward = TAU * (axis / 4.0 + (values->scroll[2 + axis] < 0 ? 0.5 : 0)) - values->figure[1];
        double margin = fringe / maths_max(values->pixel_extent[axis], 1);

        part.high[axis] = (float)maths_min(reach_of_arc(forward, values->figure[2], inner_radius) / 2 + margin, 0.5);
        part.low[axis] =
            -(float)maths_min(reach_of_arc(forward + TAU / 2, values->figure[2], inner_radius) / 2 + margin, 0.5);
    }
    return part;
}
