/* Writes out XPPAUT's arrays, so that the reader sees only plain statements. */
#pragma once

#include "ncl-source-map.h"

/* `typed` must outlive the result. An error is located in it. */
NclSourceMap *ncl_arrays_expand (const char *typed, GError **error);

/* Where the “done” that ends a model's text begins, with any blank lines before it; or else the
 * text's length. */
guint ncl_find_model_end (const char *typed);
