/* How well a picture shows a shader at work. */
#pragma once

#include "image/image.h"
#include "starter/subject.h"

typedef struct {
    Use use;
    bool reads_testcard;
    Image plain; /* the scene with no shader */

    /* The test card as a shader that does nothing but drop its alpha draws it: straight, and premultiplied. */
    Image opaque[2];
} Reference;

/* Takes over `plain`, which has 8 bits a channel, as every picture here does. */
Reference reference_make(Use use, bool reads_testcard, Image plain);
void reference_free(Reference *reference);

/* From 0 to 1. It is low for a picture that is blank, burnt out or mere noise, for one that hides what the shader was
 * given, and for one that is just what it was given. */
double score_picture(const Image *picture, const Reference *reference);

/* From 0 to 1: whether the shapes of one can be seen in the other, in whatever colours. */
double score_likeness(const Image *picture, const Image *other);

/* From 0 to 1: the mean, over the pixels, of their greatest difference in a colour channel. */
double score_difference(const Image *picture, const Image *other);
