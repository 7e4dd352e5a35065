/* Shows a table from ncl_view_table(). */
#pragma once

#include "ncl-widgets.h"

#define NCL_TYPE_TABLE_VIEW (ncl_table_view_get_type ())
G_DECLARE_FINAL_TYPE (NclTableView, ncl_table_view, NCL, TABLE_VIEW, AdwBin)

void ncl_table_view_show (NclTableView *self, GPtrArray *table);
