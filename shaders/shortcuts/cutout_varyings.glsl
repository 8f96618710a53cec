// What cutout.vert hands to cutout.frag. The switches are those of common/varyings.glsl, and UPRIGHT: no sprite is turned.
varying vec4 v_color;
varying vec4 v_place; // the sprite's centre in the window, then how far its smooth edge reaches; all in pixels
varying vec2 v_heading;
varying vec2 v_per_pixel; // the share of the sprite that a pixel is, each way
varying vec4 v_texels;    // the cell's first texel, then how many more it has
varying vec2 v_scale;     // the share of the way from its first texel to its last that a pixel is

#ifdef TWO_CELLS
varying vec4 v_next_texels;
varying vec2 v_next_scale;
varying float v_cell_mix;
#endif
