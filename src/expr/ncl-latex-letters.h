/* Any text as mathematics that pdfLaTeX can set with amsmath alone. */
#pragma once

#include <glib.h>

/* Appends ASCII in which every character shows. Returns how many there are, not counting accents.
 */
guint ncl_latex_append_letters (GString *out, const char *text);

/* The combining mark for "dot", "vec" and so on, or NULL. */
const char *ncl_latex_accent_named (const char *word);
