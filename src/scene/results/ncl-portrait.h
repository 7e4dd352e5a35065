/* A full portrait: solutions that cover the view evenly. */
#pragma once

#include "ncl-scene.h"

/* Shows the phase view with well-spaced solutions in both directions of time, in place of the
 * starts. This takes some computing. */
void ncl_scene_fill_portrait (NclScene *self);
