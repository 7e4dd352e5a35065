/* Names that XPPAUT can take: ASCII, at most ten characters, unlike each other in any case, and
 * unlike its own. */
#pragma once

#include <glib.h>

/* Whether XPPAUT gives this name, in lower case, a meaning. */
gboolean ncl_xpp_is_builtin (const char *lower);

/* An empty set of names that are taken. */
GHashTable *ncl_xpp_names_new (void);

/* Takes `wanted` if it will do, and returns NULL otherwise. The set owns the result. */
const char *ncl_xpp_name_keep (GHashTable *taken, const char *wanted);

/* Takes `wanted`, or else a name like it. */
const char *ncl_xpp_name_choose (GHashTable *taken, const char *wanted);
