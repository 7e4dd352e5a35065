/* Takes the layout out of pasted LaTeX: environments, alignment marks, spacing and line breaks.
 * What is left is for the lexer. Every byte keeps its place, so that errors point at what was
 * pasted. */
#pragma once

#include <glib.h>

/* Stands where a row ends inside a line. */
#define NCL_ROW_END '\x1e'

gboolean ncl_latex_is_line (const char *line);

/* Works on the line at `start`, and on those that continue its last formula. Returns their end. */
guint ncl_latex_clear_layout (char *code, guint start);
