/* New pictures a second in the real window under a drag, for every picture of every built-in model,
 * as shares of what the lightest gets. */
#include "bench.h"
#include "driver.h"
#include "ncl-open.h"

#include <math.h>
#include <sched.h>

#define LIGHTEST "exponential"
#define PHASE_TARGET 0.9
#define OTHER_TARGET 0.5
/* In milliseconds: the drag's beginning, in which its pictures adapt, and the part that counts. */
#define ADAPTING 400
#define COUNTED 700
/* Frames from one end of the drag to the other. */
#define SWING 40
#define TRIES 3

typedef struct {
  NclSession *session;
  NclSweep sweep;
  guint moves, pictures;
  gboolean is_fresh;
} Drag;

static gboolean
move_cb (GtkWidget *window G_GNUC_UNUSED, GdkFrameClock *clock G_GNUC_UNUSED, gpointer data)
{
  Drag *self = data;
  const int phase = (int)((++self->moves + SWING / 2) % (2 * SWING)), place = ABS (phase - SWING);

  ncl_scene_set_value (ncl_session_scene (self->session), self->sweep.parameter,
                       ncl_range_at (self->sweep.range, (double)place / SWING), NULL);
  ncl_session_changed (self->session);
  return G_SOURCE_CONTINUE;
}

static void
picture_cb (Drag *self)
{
  self->is_fresh = TRUE;
}

static void
painted_cb (Drag *self)
{
  self->pictures += self->is_fresh;
  self->is_fresh = FALSE;
}

/* Takes over the scene, and moves its slider in every frame. */
static double
count_pictures (const Driver *driver, NclScene *scene)
{
  GtkWidget *window = GTK_WIDGET (driver->window);
  GObject *const sources[] = { G_OBJECT (ncl_window_stage (driver->window)),
                               G_OBJECT (gtk_widget_get_frame_clock (window)) };
  Drag drag = { ncl_window_session (driver->window), bench_drag_of (scene), 0, 0, FALSE };

  g_signal_connect_swapped (sources[0], "picture", G_CALLBACK (picture_cb), &drag);
  g_signal_connect_swapped (sources[1], "after-paint", G_CALLBACK (painted_cb), &drag);
  ncl_session_replace (drag.session, scene);
  DRIVER_WAIT (drag.pictures > 0
               && ncl_session_results (drag.session)->scene->model == scene->model);
  ncl_session_hold (drag.session, TRUE);

  const guint tick = gtk_widget_add_tick_callback (window, move_cb, &drag, NULL);
  driver_run (ADAPTING);

  const double start = bench_now ();
  drag.pictures = 0;
  driver_run (COUNTED);

  const double rate = drag.pictures / (bench_now () - start);
  gtk_widget_remove_tick_callback (window, tick);
  ncl_session_hold (drag.session, FALSE);
  for (guint k = 0; k < G_N_ELEMENTS (sources); k++)
    g_signal_handlers_disconnect_by_data (sources[k], &drag);
  return rate;
}

static double
count_lightest (const Driver *driver, guint tries)
{
  double best = 0;

  for (guint k = 0; k < tries; k++)
    best =
        fmax (count_pictures (driver, bench_picture_scene (LIGHTEST, bench_pictures, FALSE)), best);
  return best;
}

/* A shared machine has slow spells. So a miss is measured again, each time just after the lightest
 * model, and the median counts. */
static double
measure_again (const Driver *driver, const char *id, const BenchPicture *picture, gboolean bare,
               double first)
{
  g_autoptr (GArray) shares = g_array_new (FALSE, FALSE, sizeof (double));

  g_array_append_val (shares, first);
  while (shares->len < TRIES) {
    const double lightest = count_lightest (driver, 1),
                 share =
                     count_pictures (driver, bench_picture_scene (id, picture, bare)) / lightest;

    g_array_append_val (shares, share);
  }
  return bench_quantile (shares, 0.5);
}

static void
report_picture (const Driver *driver, const BenchPicture *picture, gboolean bare)
{
  const double target = picture->view == NCL_VIEW_PHASE ? PHASE_TARGET : OTHER_TARGET;
  g_auto (GStrv) ids = ncl_builtin_list (NCL_SHELF_MODELS);
  g_autoptr (GArray) shares = g_array_new (FALSE, FALSE, sizeof (double));
  g_autoptr (GString) misses = g_string_new (NULL);
  double lightest = NAN;
  guint n_met = 0;

  for (guint k = 0; ids[k] != NULL; k++) {
    g_autofree char *name = g_strconcat (ids[k], " ", picture->name, NULL);
    NclScene *scene = bench_is_chosen (name) ? bench_picture_scene (ids[k], picture, bare) : NULL;

    if (scene == NULL)
      continue;
    lightest = isnan (lightest) ? count_lightest (driver, TRIES) : lightest;

    const double first = count_pictures (driver, scene) / lightest,
                 share =
                     first >= target ? first : measure_again (driver, ids[k], picture, bare, first);
    g_array_append_val (shares, share);
    n_met += share >= target;
    if (share < target)
      g_string_append_printf (misses, " %s %.2f", ids[k], share);
  }
  if (shares->len > 0)
    g_print ("  %-12s %2u of %2u reach %.1f of %.0f a second; median %.2f, least %.2f%s%s\n",
             picture->name, n_met, shares->len, target, lightest, bench_quantile (shares, 0.5),
             bench_quantile (shares, 0), misses->len > 0 ? "\n    missed:" : "", misses->str);
}

static void
report_pictures (gboolean bare)
{
  Driver driver = driver_open (LIGHTEST);

  gtk_window_set_default_size (GTK_WINDOW (driver.window), 1366, 768);
  driver_run (500);
  for (guint k = 0; k < BENCH_N_PICTURES; k++)
    report_picture (&driver, &bench_pictures[k], bare);
  driver_close (&driver);
}

void
bench_live (void)
{
  report_pictures (FALSE);
}

void
bench_bare (void)
{
  report_pictures (TRUE);
}

static gpointer
spin_cb (gpointer stop)
{
  while (!g_atomic_int_get ((int *)stop))
    continue;
  return NULL;
}

/* Threads inherit the one core from the thread that starts them. */
void
bench_loaded (void)
{
  cpu_set_t core;
  int stop = FALSE;

  CPU_ZERO (&core);
  CPU_SET ((size_t)sched_getcpu (), &core);
  g_assert_cmpint (sched_setaffinity (0, sizeof core, &core), ==, 0);

  GThread *rival = g_thread_new ("rival", spin_cb, &stop);
  report_pictures (FALSE);
  g_atomic_int_set (&stop, TRUE);
  g_thread_join (rival);
}
