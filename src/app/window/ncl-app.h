/* The application around the window. */
#pragma once

#include "ncl-scene.h"

#include <adwaita.h>

/* Takes over `scene`, which may be NULL for the default one. `path` is its file, or NULL. */
AdwApplication *ncl_app_new (NclScene *scene, const char *path);

/* Opens the window and returns the exit status when it has closed. */
int ncl_app_run (NclScene *scene, const char *path);
