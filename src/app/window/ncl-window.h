/* The main window. */
#pragma once

#include "ncl-stage.h"

#define NCL_TYPE_WINDOW (ncl_window_get_type ())
G_DECLARE_FINAL_TYPE (NclWindow, ncl_window, NCL, WINDOW, AdwApplicationWindow)

/* `path` is the scene's file, or NULL. */
NclWindow *ncl_window_new (GtkApplication *application, const NclScene *scene, const char *path);

NclSession *ncl_window_session (NclWindow *self);
NclStage *ncl_window_stage (NclWindow *self);
