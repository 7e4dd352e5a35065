/* A pane's verdict, with an icon; clicking it shows the evidence. */
#pragma once

#include "ncl-picture.h"
#include "ncl-widgets.h"

#define NCL_TYPE_VERDICT_BAR (ncl_verdict_bar_get_type ())
G_DECLARE_FINAL_TYPE (NclVerdictBar, ncl_verdict_bar, NCL, VERDICT_BAR, AdwBin)

GtkWidget *ncl_verdict_bar_new (NclSession *session, int pane);

/* Keeps room for as many lines as a pane `ems` wide usually needs, whatever the present words, so
 * that the plots keep their size as those change. */
void ncl_verdict_bar_fit (NclVerdictBar *self, double ems);
void ncl_verdict_bar_show (NclVerdictBar *self, const NclSummary *summary);
