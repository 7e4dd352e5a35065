#pragma once

#include "ncl-lesson-bar.h"
#include "ncl-player.h"
#include "ncl-recovery.h"
#include "ncl-sidebar.h"
#include "ncl-table-view.h"
#include "ncl-typeset-view.h"
#include "ncl-window.h"

struct _NclWindow {
  AdwApplicationWindow parent;
  NclSession *session;
  NclRecovery *recovery;
  GtkWindow *gallery, *exporter; /* made when first wanted */
  GtkWidget *editor;
  AdwToast *toast;
  guint progress_timer;
  gboolean closing;

  /* What to do once unsaved work has been dealt with: show this scene, or else close. */
  NclScene *pending;
  char *pending_path;
  gboolean pending_edit, resume_after_save;

  AdwToastOverlay *toasts;
  GtkWidget *header, *side, *presenter, *tools;
  GtkLabel *model_label;
  GtkBox *legend_row, *presented, *presenter_side, *presented_view;
  GtkPaned *split;
  NclSidebar *sidebar;
  NclLessonBar *lesson_bar;
  NclStage *stage;
  NclPlayer *player;
  NclTypesetView *legend;
  NclTableView *table;
  GtkProgressBar *progress;
};

void ncl_window_add_actions (NclWindow *self);
void ncl_window_add_file_actions (NclWindow *self);

/* Brings the actions' states and sensitivity in line with the scene. */
void ncl_window_sync_actions (NclWindow *self);

/* Returns TRUE if the window must stay open while the user is asked. */
gboolean ncl_window_guard_close (NclWindow *self);
void ncl_window_offer_recovery (NclWindow *self);

/* A built-in id or a path. */
void ncl_window_open (NclWindow *self, const char *what);
