/* A scene's model as a plain file that XPPAUT runs with the same result. */
#pragma once

#include "ncl-scene.h"

/* With the present values, the selected start, the step and the run's length. The file asks for the
 * scheme of the pane, or for an accurate solution if that is NCL_PANE_ALL. Free with g_free(). */
char *ncl_xpp_text (const NclScene *scene, int pane, GError **error);

/* Never replaces the scene's own model, or a file of another kind. Unless the user has `agreed`, it
 * replaces nothing but an earlier export. */
gboolean ncl_xpp_save (const NclScene *scene, int pane, const char *path, gboolean agreed,
                       GError **error);
