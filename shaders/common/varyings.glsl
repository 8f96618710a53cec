// What particle.vert hands to particle.frag.
//
// Switches:
//   VERTEX_STAGE  this is the vertex shader. A primitive's or a material's file holds its part of both stages
//   USER_STAGE    the other stage is the scene's own, and shares only v_uv and v_color
//   POINT         the particle is a GL point
//   STATELESS     its position follows from birth values
//   SMOOTH        its edges cover part of a pixel
//   TWO_CELLS     it mixes two flipbook cells, or two sizes of one

// A sprite that is the same all the way round is drawn upright, whatever its rotation. If your edit gives it a
// direction, remove this line.
#pragma round_sprites_stay_upright

varying vec4 v_color;

#ifdef USER_STAGE
varying vec2 v_uv;
#else
varying vec4 v_place; // from the sprite's centre along its own axes, then its width and height; all in pixels
varying vec4 v_cell;
#endif

#ifdef TWO_CELLS
varying vec4 v_next_cell;
varying float v_cell_mix;
#endif
