/* The sources that can feed any shader's inputs. The names are a promise: add, never change. */
#pragma once

#include "document/formula.h"
#include "scene/model/curve.h"

/* X(name, numbers, help) */
#define ATTRIBUTE_SOURCES(X)                                                                                           \
    X(position, 3, "The particle's centre, in the world.")                                                             \
    X(velocity, 3, "Its whole velocity.")                                                                              \
    X(spawn_position, 3, "Where it was born.")                                                                         \
    X(spawn_velocity, 3, "Its velocity at birth.")                                                                     \
    X(age, 1, "Seconds since its birth.")                                                                              \
    X(life, 1, "Its whole life, in seconds.")                                                                          \
    X(life_fraction, 1, "`age` / `life`.")                                                                             \
    X(size, 1, "Its width now, in the emitter's `size_unit`.")                                                         \
    X(height, 1, "Its height now, likewise.")                                                                          \
    X(pixel_extent, 2, "Its width and height in pixels of the target.")                                                \
    X(point_size, 1, "The side of a point that holds its sprite, in those pixels.")                                    \
    X(rotation, 1, "Its angle now, counter-clockwise, in radians.")                                                    \
    X(heading, 2, "The cosine and sine of that angle; for a streak, of its direction on screen.")                      \
    X(color, 4, "Its colour with intensity and light, and its opacity: straight RGBA.")                                \
    X(paint, 4, "The same, premultiplied as the built-in shaders draw it.")                                            \
    X(id, 1, "Its id, as in `dump`. Exact up to 16,777,216.")                                                          \
    X(random, 4, "Four numbers from 0 to 1, fixed for its life. Unlike `id` they repeat in a loop.")                   \
    X(corner, 2, "Which corner of the quad: -0.5 or 0.5 each way, y up. 0 for a point; on a mesh, the place between.") \
    X(corner_position, 3, "That corner in the world, with size, rotation and facing applied.")                         \
    X(uv, 2, "That corner in the texture, within the flipbook's cell; (0, 0) is the image's top left.")                \
    X(cell, 4, "The flipbook's cell in the texture: its top left, then its size.")                                     \
    X(next_cell, 4, "The cell to blend towards.")                                                                      \
    X(cell_mix, 1, "How much of `next_cell` to take.")                                                                 \
    X(drag, 1, "Its linear drag coefficient over its mass.")                                                           \
    X(lag, 1, "Pixels from a streak's centre forward to the particle.")                                                \
    X(across, 3, "The step in the world for one pixel of the sprite's width.")                                         \
    X(upward, 3, "The same for its height.")                                                                           \
    X(slope, 2, "How a lit particle's brightness changes across its sprite.")                                          \
    X(pixel_offset, 2, "From a ribbon's centre line to this vertex, on screen.")                                       \
    X(pixel_position, 2, "That corner in pixels of the target, from its top left, as a 2D engine gives it.")           \
    X(normal, 3, "The way that the sprite or the mesh faces there, in the world.")                                     \
    X(tangent, 3, "The way along that surface to the sprite's right, likewise.")                                       \
    X(surface, 4,                                                                                                      \
      "Like `corner`, but along the whole of a trail or a beam; then its length and width in pixels, or on a mesh "    \
      "the vertex's own x and y, from -0.5 to 0.5.")                                                                   \
    X(scroll, 4,                                                                                                       \
      "How far its picture has scrolled, from 0 to 1 each way; then -1 for each axis that is mirrored, or 1.")         \
    X(figure, 3, "Its sprite's `thickness`, and the middle and half the length of its `arc`, in radians.")             \
    X(dissolve, 3, "How much has dissolved, from 0 to 1; then how far the noise is shifted.")                          \
    X(distort, 1, "How far it pushes what is behind it, as a share of the image's height.")

/* A sampler has 0 numbers. */
#define UNIFORM_SOURCES(X)                                                                                             \
    X(view, 16, "From the world to the camera, which looks along -z.")                                                 \
    X(projection, 16, "From the camera to clip space.")                                                                \
    X(view_projection, 16, "`projection` × `view`.")                                                                   \
    X(identity, 16, "The matrix that changes nothing: for a pass whose vertex shader wants a camera.")                 \
    X(pixel_projection, 16, "From `pixel_position` to clip space.")                                                    \
    X(viewport, 2, "The target's width and height in pixels, with supersampling.")                                     \
    X(time, 1, "The scene's time in seconds, with the warm-up; in a loop, since the period began.")                    \
    X(texture, 0, "The emitter's sprite.")                                                                             \
    X(texture_size, 2, "Its width and height in texels.")                                                              \
    X(half_texel, 2, "Half a texel, in texture coordinates.")                                                          \
    X(camera_position, 3, "The camera, in the world.")                                                                 \
    X(camera_right, 3, "Its right, as a unit vector.")                                                                 \
    X(camera_up, 3, "Its up.")                                                                                         \
    X(gravity, 3, "The sum of the emitter's `gravity` forces.")                                                        \
    X(soft, 1, "The emitter's `soft` distance.")                                                                       \
    X(solid_depths, 0, "The depth buffer of the solids, if some emitter is `soft`.")                                   \
    X(depth_terms, 4, "The entries [2][2], [3][2], [2][3] and [3][3] of `projection`, to read those depths.")          \
    X(picture, 0, "The image so far, premultiplied, without the `background` colour. See [Passes](passes.md).")        \
    X(frame, 1, "The frame's number, from 0.")                                                                         \
    X(progress, 1, "0 at the first frame, and 1 at the last.")                                                         \
    X(delta_time, 1, "Seconds from one frame to the next; for what runs at each moment of `motion_blur`, its share.")

#define SOURCE_MEMBER(name, numbers, help) float name[(numbers) > 0 ? (numbers) : 1];

/* Every source's value, one after another. A sampler holds its texture unit. */
typedef struct {
    ATTRIBUTE_SOURCES(SOURCE_MEMBER)
} AttributeValues;

typedef struct {
    UNIFORM_SOURCES(SOURCE_MEMBER)
} UniformValues;

/* The rows of ATTRIBUTE_SOURCE_TABLE, as ATTRIBUTE_position and so on. */
#define ATTRIBUTE_INDEX(name, numbers, help) ATTRIBUTE_##name,
enum { ATTRIBUTE_SOURCES(ATTRIBUTE_INDEX) ATTRIBUTE_SOURCE_COUNT };

typedef struct {
    const char *name;
    size_t numbers;
    size_t first;    /* the index of its first float in the struct of values */
    bool is_uniform; /* that struct is UniformValues */
    const char *help;
    const Curve *track; /* only in a source that a binding makes for its track, which has no row in the tables */
} Source;

/* Each ends with a NULL name. */
extern const Source ATTRIBUTE_SOURCE_TABLE[], UNIFORM_SOURCE_TABLE[];

const Source *source_find(const Source *table, const char *name);

/* The names in a binding's formula, each of which means a Source. An attribute's may read the uniform sources too. */
Variable attribute_variable(const char *name);
Variable uniform_variable(const char *name);

/* A formula that is just a track, which follows the time. The track must outlive it. */
const Formula *formula_of_track(Arena *arena, const Curve *track);

/* That track; NULL for any other formula, or for NULL. */
const Curve *formula_track(const Formula *formula);

bool formula_reads(const Formula *formula, const Source *source);

/* One of its numbers. `particle` may be NULL for a uniform's. */
float formula_value(const Formula *formula, size_t index, const AttributeValues *particle,
                    const UniformValues *uniforms);
