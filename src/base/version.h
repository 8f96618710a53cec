/* The program's version. Manifests record it, and the Makefile reads it from here. */
#pragma once

#define EMBERBAKE_VERSION "1.2.0"
