/* A window to choose a built-in model, a figure, a lesson or a recent file from. It activates its
 * parent's "open-item" action. */
#pragma once

#include "ncl-widgets.h"

#define NCL_TYPE_GALLERY (ncl_gallery_get_type ())
G_DECLARE_FINAL_TYPE (NclGallery, ncl_gallery, NCL, GALLERY, AdwWindow)

GtkWindow *ncl_gallery_new (GtkWindow *parent);

/* `page` is "models", "lessons", "figures" or "recent". */
void ncl_gallery_present (NclGallery *self, const char *page);
