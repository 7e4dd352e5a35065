/* Sentences with LaTeX mathematics between dollar signs. As in Pandoc, no blank may follow the
 * opening sign or precede the closing one, and no digit may follow that, so prices stay prices. */
#pragma once

#include "ncl-notation.h"

/* Some words, and the formula after them, which is NULL in the last passage. */
typedef struct {
  char *words;
  NclNotation *formula;
} NclPassage;

/* An array of NclPassage that owns them. What cannot be read stays among the words, as typed. */
GArray *ncl_prose_read (const char *text);

/* The same with its formulas as plain text. Free with g_free(). */
char *ncl_prose_to_text (const char *text);
