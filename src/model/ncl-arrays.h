/* Writes out XPPAUT's arrays, so that the reader sees only plain statements. */
#pragma once

#include "ncl-source-map.h"

/* `typed` must outlive the result. An error is located in it. */
NclSourceMap *ncl_arrays_expand (const char *typed, GError **error);
