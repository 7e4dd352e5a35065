/* Scenes inside exported figures. */
#pragma once

#include <glib.h>

/* The figure with the scene's text added. An SVG also gets a title and a description. */
GBytes *ncl_embed_in_png (GBytes *png, const char *scene);
GBytes *ncl_embed_in_svg (GBytes *svg, const char *scene, const char *title,
                          const char *description);

gboolean ncl_embed_is_figure (GBytes *file);

/* The scene's bytes, or NULL if the figure has none. */
GBytes *ncl_embed_extract (GBytes *figure);

/* Makes a PNG state its pixels per inch. */
GBytes *ncl_embed_resolution (GBytes *png, double dpi);

/* With spaces for the characters that XML has no way to write. Free with g_free(). */
char *ncl_xml_escape (const char *text);
