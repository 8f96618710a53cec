/* A container: a file that names a shader's passes and inputs, such as an ISF or a libretro preset. It is read at each
 * run, and becomes an ordinary scene. A new format is a reader here, declared in reader.h, and a row of FORMATS. */
#pragma once

#include "import/containers/reader.h"
#include "scene/scene_file.h"

/* By its content or, for a preset, its extension. A damaged one counts, so that it is reported. NULL for any other
 * file. */
const ContainerFormat *container_format_of(const char *path);

/* Free the container even on failure. */
bool container_read(Container *container, ContainerOptions options, Error *error);

/* Whether the file is the container, or one that it has read. */
bool container_reads(const Container *container, const char *path);

/* The sizes of its buffers may depend on the options' `size` and `params`. Its controls are the scene's parameters. */
const Scene *container_load(const Container *container, Staging staging, SceneOptions options, Error *error);

/* Appends that scene as text, with any warnings as comments. */
bool container_write(const Container *container, Staging staging, Text *scene, Error *error);
