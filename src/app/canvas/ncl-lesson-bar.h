/* The text of the current step of a lesson, Back and Next, and the tools to write one. */
#pragma once

#include "ncl-widgets.h"

#define NCL_TYPE_LESSON_BAR (ncl_lesson_bar_get_type ())
G_DECLARE_FINAL_TYPE (NclLessonBar, ncl_lesson_bar, NCL, LESSON_BAR, GtkBox)

void ncl_lesson_bar_bind (NclLessonBar *self, NclSession *session);

/* Shows the tools, with the cursor in the step's text. */
void ncl_lesson_bar_edit (NclLessonBar *self);
