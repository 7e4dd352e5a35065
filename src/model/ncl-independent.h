/* In dy/dx the independent variable is x. It is the model's time under another name. */
#pragma once

#include <glib.h>

/* If every Leibniz derivative in `text` has the same lower letter, and that is not t, returns the
 * text with dt for each dx and y(t) for each y(x), and sets `letter`. Offsets stay as they are.
 * Otherwise returns NULL. Free both with g_free(). */
char *ncl_independent_recast (const char *text, char **letter);
