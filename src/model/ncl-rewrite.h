/* Changes values in a model's text, and leaves its comments and layout as they are. */
#pragma once

#include "ncl-model.h"

/* The text that gives the parameters these values, and the step `dt` unless that is NaN. A formula
 * stays where it still gives the value. Free with g_free(). */
char *ncl_model_text_with (const NclModel *self, const double *parameters, double dt);
