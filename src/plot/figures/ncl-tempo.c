#include "ncl-tempo.h"

#include "ncl-drawing.h"

#include <math.h>

#define LEVELS_PER_DECADE 2
/* The seconds for a picture: half a frame of a 60 Hz screen, as the window must paint it too. The
 * costly views may take a whole frame, since what they give up shows more. */
#define QUICK_PICTURE 0.009
#define SLOW_PICTURE 0.018
/* Below the least budget they give up whole parts, which they do only to keep half the frames. */
#define SLOWEST_PICTURE 0.026
/* Computing is always allowed this share of the drawing: less would gain little. */
#define SHARE_OF_DRAWING 0.25
/* About what one level saves. */
#define LEVEL_FACTOR 2.5
/* One late picture may be another program's doing. Many must be early before a finer one is risked,
 * as a picture that keeps changing its grain would flicker. */
#define SLOW_IN_A_ROW 3
#define QUICK_IN_A_ROW 12

static guint
level_of (double budget)
{
  return (guint)round (LEVELS_PER_DECADE * log10 (NCL_DRAFT_BUDGET / budget));
}

double
ncl_tempo_budget (NclTempo *self, const NclScene *scene)
{
  if (self->model != scene->model || self->view != scene->view)
    *self = (NclTempo){ .model = scene->model, .view = scene->view };
  return NCL_DRAFT_BUDGET / pow (10, (double)self->level / LEVELS_PER_DECADE);
}

void
ncl_tempo_note (NclTempo *self, double computing, double drawing)
{
  const gboolean is_costly = ncl_views[self->view]->is_costly,
                 may_go_rough = is_costly && self->level >= level_of (NCL_LEAST_BUDGET);
  const guint most_level = level_of (may_go_rough ? NCL_ROUGHEST_BUDGET : NCL_LEAST_BUDGET);
  const double usual = is_costly ? SLOW_PICTURE : QUICK_PICTURE,
               excess = computing
                        / fmax ((may_go_rough ? SLOWEST_PICTURE : usual) - drawing,
                                SHARE_OF_DRAWING * drawing);

  self->n_slow = excess > 1 ? self->n_slow + 1 : 0;
  self->n_quick = excess < 1 / LEVEL_FACTOR ? self->n_quick + 1 : 0;
  if (self->n_slow >= SLOW_IN_A_ROW || excess > LEVEL_FACTOR * LEVEL_FACTOR) {
    self->least_level = MIN (self->level + 1, most_level);
    self->level = (guint)fmin (
        self->level + (self->is_trying ? 1 : ceil (log (excess) / log (LEVEL_FACTOR))), most_level);
    self->is_trying = FALSE;
    self->n_slow = 0;
  } else if (self->n_quick >= QUICK_IN_A_ROW && self->level > self->least_level) {
    self->level--;
    self->is_trying = TRUE;
    self->n_quick = 0;
  }
}

void
ncl_tempo_rest (NclTempo *self)
{
  self->least_level = self->n_slow = 0;
  self->is_trying = FALSE;
}
