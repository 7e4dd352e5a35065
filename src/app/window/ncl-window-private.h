#pragma once

#include "ncl-lesson-bar.h"
#include "ncl-player.h"
#include "ncl-recovery.h"
#include "ncl-reloader.h"
#include "ncl-sidebar.h"
#include "ncl-table-view.h"
#include "ncl-typeset-view.h"
#include "ncl-window.h"

struct _NclWindow {
  AdwApplicationWindow parent;
  NclSession *session;
  NclRecovery *recovery;
  NclReloader *reloader;
  GPtrArray *orphans;            /* that are still to be offered, or NULL */
  GtkWindow *gallery, *exporter; /* made when first wanted */
  GtkWidget *editor;
  NclModel *presented_model; /* whose equations the presenter has, or NULL */
  AdwToast *toast;
  guint progress_timer;
  gboolean closing;

  /* What to do once unsaved work has been dealt with: show this document, or else close. */
  NclDocument *pending;
  gboolean pending_edit, quitting, resume_after_save;
  gboolean asking_to_save, asking_to_reload;
  char *contested_path; /* where to save if the user chooses to replace it */

  AdwToastOverlay *toasts;
  GtkWidget *header, *side, *presenter, *tools;
  GtkLabel *model_label, *presented_name;
  GtkBox *legend_row, *presented, *presenter_side, *presented_view;
  GtkPaned *split;
  NclSidebar *sidebar;
  NclLessonBar *lesson_bar;
  NclStage *stage;
  NclPlayer *player;
  NclTypesetView *legend, *presented_equations;
  NclTableView *table;
  GtkProgressBar *progress;
};

void ncl_window_add_actions (NclWindow *self);
void ncl_window_add_file_actions (NclWindow *self);

/* Adds Save Model Text, and starts to follow the model's file. */
void ncl_window_tend_model_file (NclWindow *self);

/* Brings the actions' states and sensitivity in line with the scene. */
void ncl_window_sync_actions (NclWindow *self);

/* Returns TRUE if the window must stay open while the user is asked. */
gboolean ncl_window_guard_close (NclWindow *self);

/* Shows a document in place of the present one, without asking. */
void ncl_window_load (NclWindow *self, NclDocument *document);

/* Readies the window for the document that it has just been given. */
void ncl_window_greet (NclWindow *self);

/* Opens the first of these GFiles here, and each of the others in a new window. */
void ncl_window_open_files (GtkWindow *window, const GSList *files);

/* Reports the outcome of writing a file, and returns whether there was no error. */
gboolean ncl_window_report_saving (NclWindow *self, const char *path, const GError *error);
