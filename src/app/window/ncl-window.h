/* The main window. */
#pragma once

#include "ncl-stage.h"

#define NCL_TYPE_WINDOW (ncl_window_get_type ())
G_DECLARE_FINAL_TYPE (NclWindow, ncl_window, NCL, WINDOW, AdwApplicationWindow)

/* Makes a window and presents it. */
NclWindow *ncl_window_new (GtkApplication *application, NclDocument *document);

/* Offers, once the window is on the screen, the work that a crash has left. */
void ncl_window_offer_recovery (NclWindow *self);

/* On the first launch only, says how to begin. */
void ncl_window_welcome (NclWindow *self);

NclSession *ncl_window_session (NclWindow *self);
NclStage *ncl_window_stage (NclWindow *self);
