/* Reads LaTeX mathematics for show. Unlike a model's formulas it need not mean anything, and it
 * keeps the form in which it was written. */
#pragma once

#include "ncl-notation.h"

/* A row, from `length` bytes of UTF-8; or NULL if any of it cannot be read. */
NclNotation *ncl_latex_read (const char *text, gsize length);
