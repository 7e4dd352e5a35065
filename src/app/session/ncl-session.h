/* The scene that a window shows, with its history and its file. Widgets change the scene in place
 * and then say so; all of them follow the session's signals and none talks to another.
 *
 * Signals: "changed" (the scene), "recorded" (a change has become a step of the history), "drawn"
 * (new results are on screen) and "message" (with a text for the user). */
#pragma once

#include "ncl-document.h"
#include "ncl-layout.h"

#define NCL_TYPE_SESSION (ncl_session_get_type ())
G_DECLARE_FINAL_TYPE (NclSession, ncl_session, NCL, SESSION, GObject)

NclSession *ncl_session_new (NclDocument *document);

NclScene *ncl_session_scene (NclSession *self);
NclDocument *ncl_session_document (NclSession *self);

/* NULL if the parameter is gone: a widget outlives its own for a moment when the model changes. */
NclSlider *ncl_session_slider (NclSession *self, int parameter);
void ncl_session_changed (NclSession *self);

/* An edit, which takes over the scene. */
void ncl_session_replace (NclSession *self, NclScene *scene);
void ncl_session_load (NclSession *self, NclDocument *document);

/* Changes join one step of the history until they pause or this is called; a pause does not count
 * while the session is held, as it is during a drag. */
void ncl_session_record (NclSession *self);
void ncl_session_hold (NclSession *self, gboolean held);
gboolean ncl_session_is_held (NclSession *self);

/* Stops all signals, as the widgets that follow them are being taken apart. */
void ncl_session_close (NclSession *self);

gboolean ncl_session_can_undo (NclSession *self);
gboolean ncl_session_can_redo (NclSession *self);
void ncl_session_undo (NclSession *self);
void ncl_session_redo (NclSession *self);

/* The scene's file, or NULL. */
const char *ncl_session_path (NclSession *self);

/* Says that the document has changed, as it does when it is saved. */
void ncl_session_review (NclSession *self);
gboolean ncl_session_is_modified (NclSession *self);

/* The scope of the results on screen, or NULL while there are none for the present model. */
const NclScope *ncl_session_scope (NclSession *self);

/* The results on screen, which may lag behind the scene; NULL at first. */
const NclResults *ncl_session_results (NclSession *self);
void ncl_session_set_results (NclSession *self, NclResults *results);

void ncl_session_tell (NclSession *self, const char *message);

/* Reports a change that was tried: tells the error and frees it, or else says the scene changed. */
void ncl_session_conclude (NclSession *self, GError *error);
