/* The real window under a continuous drag of a slider. */
#include "bench.h"
#include "driver.h"
#include "ncl-open.h"

#include <math.h>
#include <time.h>
#include <unistd.h>

#define MOVES 200
/* Of the default model, α₁₂. */
#define PARAMETER_SLIDER 5

/* What the main thread does between two polls, and when pictures reach the screen. */
static struct {
  GPollFunc poll;
  double woke;
  double paint_began, painting;
  GArray *stalls, *own_stalls;
  guint frames;
  gboolean fresh;
  double first_frame, last_frame;
} meter;

static double
thread_cpu (void)
{
  struct timespec time;

  clock_gettime (CLOCK_THREAD_CPUTIME_ID, &time);
  return (double)time.tv_sec + 1e-9 * (double)time.tv_nsec;
}

static int
poll_cb (GPollFD *fds, guint n_fds, int timeout)
{
  const double stall = 1000 * (thread_cpu () - meter.woke), own = stall - 1000 * meter.painting;

  if (meter.woke > 0) {
    g_array_append_val (meter.stalls, stall);
    g_array_append_val (meter.own_stalls, own);
  }
  meter.painting = 0;

  const int result = meter.poll (fds, n_fds, timeout);
  meter.woke = thread_cpu ();
  return result;
}

static void
picture_cb (void)
{
  meter.fresh = TRUE;
}

static void
painted_cb (void)
{
  meter.painting += meter.paint_began > 0 ? thread_cpu () - meter.paint_began : 0;
  meter.paint_began = 0;
  meter.frames += meter.fresh;
  if (meter.fresh && meter.first_frame == 0)
    meter.first_frame = bench_now ();
  if (meter.fresh)
    meter.last_frame = bench_now ();
  meter.fresh = FALSE;
}

/* A hook, so as to run before GTK's own handler. */
static gboolean
paint_hook_cb (GSignalInvocationHint *hint G_GNUC_UNUSED, guint n_values G_GNUC_UNUSED,
               const GValue *values G_GNUC_UNUSED, gpointer data G_GNUC_UNUSED)
{
  meter.paint_began = thread_cpu ();
  return TRUE;
}

static void
watch_frames (NclWindow *window)
{
  g_signal_connect (ncl_window_stage (window), "picture", G_CALLBACK (picture_cb), NULL);
  g_signal_connect (gtk_widget_get_frame_clock (GTK_WIDGET (window)), "after-paint",
                    G_CALLBACK (painted_cb), NULL);
  g_signal_add_emission_hook (g_signal_lookup ("paint", GDK_TYPE_FRAME_CLOCK), 0, paint_hook_cb,
                              NULL, NULL);
}

/* Field `index`, counted from 0, of one of the kernel's files about this process. */
static double
read_field (const char *path, guint index)
{
  g_autofree char *text = NULL;

  g_assert_true (g_file_get_contents (path, &text, NULL, NULL));

  g_auto (GStrv) fields = g_strsplit (text, " ", -1);
  return g_ascii_strtod (fields[index], NULL);
}

static double
resident_megabytes (void)
{
  return read_field ("/proc/self/statm", 1) * (double)sysconf (_SC_PAGESIZE) / (1 << 20);
}

/* Swings a slider's knob to and fro, with a move every 8 ms. Returns the new pictures a second,
 * from the first to the last that the moves brought. */
static double
swing (const Driver *driver, guint slider)
{
  GtkWidget *scale = driver_find (driver->window, GTK_TYPE_SCALE, slider);
  g_autoptr (GString) moves = g_string_new (NULL);
  int knob[2], middle[2], start = 0, end = 0;

  gtk_range_get_slider_range (GTK_RANGE (scale), &start, &end);
  driver_locate (scale, (start + end) / 2.0, gtk_widget_get_height (scale) / 2.0, knob);
  driver_locate (scale, gtk_widget_get_width (scale) / 2.0, 0, middle);
  for (int k = 1; k <= MOVES; k++)
    g_string_append_printf (moves, "mousemove %d %d sleep 0.008 ",
                            middle[0] - 50 + ABS (k % 100 - 50), knob[1]);
  driver_xdotool ("mousemove %d %d mousedown 1", knob[0], knob[1]);
  meter.frames = 0;
  meter.first_frame = 0;
  driver_xdotool ("%s", moves->str);

  const double rate = (meter.frames - 1) / (meter.last_frame - meter.first_frame);
  driver_xdotool ("mouseup 1");
  return rate;
}

static void
report_drag (const Driver *driver)
{
  meter.woke = 0;
  meter.stalls = g_array_new (FALSE, FALSE, sizeof (double));
  meter.own_stalls = g_array_new (FALSE, FALSE, sizeof (double));
  meter.poll = g_main_context_get_poll_func (NULL);
  g_main_context_set_poll_func (NULL, poll_cb);

  const double step = (swing (driver, 0) + swing (driver, 0)) / 2,
               parameter =
                   (swing (driver, PARAMETER_SLIDER) + swing (driver, PARAMETER_SLIDER)) / 2;
  g_main_context_set_poll_func (NULL, meter.poll);
  bench_report ("new pictures shown while dragging the step", step, "a second", "60");
  bench_report ("new pictures shown while dragging a parameter", parameter, "a second", "60");
  bench_report ("longest turn of the main loop, less GTK's painting",
                bench_quantile (meter.own_stalls, 1), "ms", "< 16");
  bench_report ("longest turn of the main loop, in all", bench_quantile (meter.stalls, 1), "ms",
                "");
  g_array_unref (meter.own_stalls);
  g_array_unref (meter.stalls);
}

static gboolean
map_hook_cb (GSignalInvocationHint *hint G_GNUC_UNUSED, guint n_values G_GNUC_UNUSED,
             const GValue *values, gpointer data G_GNUC_UNUSED)
{
  if (NCL_IS_WINDOW (g_value_get_object (values)))
    watch_frames (g_value_get_object (values));
  return TRUE;
}

/* When this process began, on the monotonic clock, to the kernel's 10 ms. */
static double
launch_time (void)
{
  return bench_now () - read_field ("/proc/uptime", 0)
         + read_field ("/proc/self/stat", 21) / (double)sysconf (_SC_CLK_TCK);
}

void
bench_window (void)
{
  g_type_class_ref (GTK_TYPE_WIDGET);
  g_signal_add_emission_hook (g_signal_lookup ("map", GTK_TYPE_WIDGET), 0, map_hook_cb, NULL, NULL);

  Driver driver = driver_open (NCL_DEFAULT_MODEL);
  DRIVER_WAIT (meter.first_frame > 0);
  bench_report ("launch to first picture", 1000 * (meter.first_frame - launch_time ()), "ms",
                "< 500");
  g_print (" the default scene, %d x %d\n", gtk_widget_get_width (GTK_WIDGET (driver.window)),
           gtk_widget_get_height (GTK_WIDGET (driver.window)));
  report_drag (&driver);
  driver_settle (&driver);
  bench_report ("resident memory", resident_megabytes (), "MB", "< 150");
  driver_run (4000);

  const double before = bench_cpu ();
  driver_run (3000);
  bench_report ("CPU time in 3 idle seconds", 1000 * (bench_cpu () - before), "ms", "0");

  ncl_session_replace (ncl_window_session (driver.window), bench_crowded_scene ());
  gtk_window_set_default_size (GTK_WINDOW (driver.window), 1600, 900);
  driver_run (500);
  driver_settle (&driver);
  g_print (" 24 starts of 2000 steps, %d x %d\n", gtk_widget_get_width (GTK_WIDGET (driver.window)),
           gtk_widget_get_height (GTK_WIDGET (driver.window)));
  report_drag (&driver);
  driver_close (&driver);
}

void
bench_endurance (void)
{
  Driver driver = driver_open (NCL_DEFAULT_MODEL);
  const double start = bench_now ();

  for (guint minute = 1; minute <= 10; minute++) {
    g_autofree char *name = g_strdup_printf ("resident memory after %u min of dragging", minute);

    while (bench_now () - start < 60 * minute)
      swing (&driver, 0);
    bench_report (name, resident_megabytes (), "MB", "< 150, flat");
  }
  driver_close (&driver);
}
