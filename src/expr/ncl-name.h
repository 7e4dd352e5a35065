/* How a name is shown in a typeset formula. */
#pragma once

#include <glib.h>

/* In bytes. Normalizing takes quadratic time over a long run of accents. */
#define NCL_MAX_NORMALIZED 100

/* "alpha12" and "α_12" both give α and 12; `subscript` is "" when there is none. Free both. */
void ncl_name_split (const char *name, char **base, char **subscript);

/* A name that is shown with `index` added to its subscript: x and n show as xₙ. The two are joined
 * by a comma, which no name or label has, so both keep their spelling. Free with g_free(). */
char *ncl_name_indexed (const char *name, const char *index);

/* Another name that is shown like this one, to keep a parameter k1 apart from a scheme's own k1.
 * Free with g_free(). */
char *ncl_name_twin (const char *name);

/* Undoes ncl_name_indexed(). `index` points into `name`, or is NULL. Free with g_free(). */
char *ncl_name_stem (const char *name, const char **index);

/* The name as plain text, with subscript digits: α₁₂. Free with g_free(). */
char *ncl_name_plain (const char *name);

/* The same for spellings that differ only in ASCII case or in how Unicode writes a letter, such as
 * the micro sign and μ, or x₁ and x1. Free with g_free(). */
char *ncl_name_fold (const char *name);

/* "α" for alpha, and NULL for any other word. */
const char *ncl_name_to_greek (const char *word);

/* The same for names that are shown alike: alpha1, α_1 and α₁. Free with g_free(). */
char *ncl_name_look (const char *name);
gboolean ncl_names_look_alike (const char *one, const char *other);

/* "alpha" for α, and NULL for a letter that has no such name. */
const char *ncl_name_of_greek (gunichar letter);

/* An ASCII identifier of at most `longest` characters: β₁ gives beta1, é gives e, and x' gives xp.
 * Free with g_free(). */
char *ncl_name_ascii (const char *name, guint longest);
