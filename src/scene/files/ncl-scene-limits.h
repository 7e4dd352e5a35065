/* The limits on a scene's size, which are checked on its text so that breaking one costs nothing.
 */
#pragma once

#include <glib.h>

/* Fails with the limit's name. Text that is not JSON is left for the parser to refuse. */
gboolean ncl_scene_check_limits (const char *text, GError **error);
