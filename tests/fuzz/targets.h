/* What the fuzzers do with an input. Each aborts where a promise is broken, and returns whether
 * the input was accepted. */
#pragma once

#include <glib.h>

gboolean fuzz_model (const guint8 *data, gsize size);
gboolean fuzz_scene (const guint8 *data, gsize size);
