#include "bench.h"

#include "ncl-open.h"
#include "ncl-parallel.h"

#include <glib/gstdio.h>
#include <stdio.h>
#include <sys/resource.h>
#include <time.h>

double
bench_now (void)
{
  return (double)g_get_monotonic_time () / G_TIME_SPAN_SECOND;
}

double
bench_cpu (void)
{
  struct timespec time;

  clock_gettime (CLOCK_PROCESS_CPUTIME_ID, &time);
  return (double)time.tv_sec + 1e-9 * (double)time.tv_nsec;
}

static double
children_cpu (void)
{
  struct rusage usage;

  getrusage (RUSAGE_CHILDREN, &usage);
  return (double)(usage.ru_utime.tv_sec + usage.ru_stime.tv_sec)
         + 1e-6 * (double)(usage.ru_utime.tv_usec + usage.ru_stime.tv_usec);
}

double
bench_spawn (const char *folder, const char *const *argv)
{
  const double start = children_cpu ();
  g_autofree char *complaint = NULL;
  g_autoptr (GError) error = NULL;
  int status = 0;

  if (!g_spawn_sync (folder, (char **)argv, NULL, G_SPAWN_SEARCH_PATH | G_SPAWN_STDOUT_TO_DEV_NULL,
                     NULL, NULL, NULL, &complaint, &status, &error)
      || !g_spawn_check_wait_status (status, &error))
    g_error ("%s: %s\n%s", argv[0], error->message, complaint != NULL ? complaint : "");
  return children_cpu () - start;
}

void
bench_remove_folder (const char *folder)
{
  g_autoptr (GDir) files = g_dir_open (folder, 0, NULL);

  for (const char *name = g_dir_read_name (files); name != NULL; name = g_dir_read_name (files)) {
    g_autofree char *path = g_build_filename (folder, name, NULL);
    g_unlink (path);
  }
  g_rmdir (folder);
}

static int
compare_cb (gconstpointer a, gconstpointer b)
{
  return (*(const double *)a > *(const double *)b) - (*(const double *)a < *(const double *)b);
}

double
bench_quantile (GArray *samples, double share)
{
  g_assert_cmpuint (samples->len, >, 0);
  g_array_sort (samples, compare_cb);
  return g_array_index (samples, double, MIN ((guint)(share * samples->len), samples->len - 1));
}

void
bench_report (const char *name, double value, const char *unit, const char *target)
{
  g_print ("  %-58s %9.*f %-10s %s\n", name, value < 100 ? 2 : 0, value, unit, target);
}

NclScene *
bench_scene (const char *id, NclView view)
{
  NclScene *scene = ncl_scene_open_builtin (NCL_SHELF_MODELS, id);

  g_assert_nonnull (scene);
  g_assert_true (ncl_scene_set_panes (scene, (const char *const[]){ "euler", "nsfd", NULL }, NULL));
  scene->view = view;
  return scene;
}

NclScene *
bench_crowded_scene (void)
{
  NclScene *scene = bench_scene ("mutualism", NCL_VIEW_PHASE);

  ncl_scene_fill_starts (scene, 5);
  ncl_scene_remove_start (scene, 0);
  g_assert_cmpuint (ncl_scene_count_starts (scene), ==, 24);
  g_assert_true (ncl_scene_set_length (scene, 2000, TRUE, NULL));
  return scene;
}

int
main (int argc, char **argv)
{
  static const struct {
    const char *name;
    void (*run) (void);
    gboolean on_request;
  } sections[] = {
    { "window", bench_window, FALSE },
    { "frames", bench_frames, FALSE },
    { "growth", bench_growth, FALSE },
    { "throughput", bench_throughput, FALSE },
    { "cycles", bench_cycles, FALSE },
    { "ring", bench_ring, FALSE },
    { "live", bench_live, TRUE },
    { "loaded", bench_loaded, TRUE },
    { "sharpening", bench_sharpening, TRUE },
    { "bare", bench_bare, TRUE },
    { "endurance", bench_endurance, TRUE },
  };
  guint n_run = 0;

  ncl_memory_retain ();

  for (guint k = 0; k < G_N_ELEMENTS (sections); k++)
    if (argc > 1 ? g_strv_contains ((const char *const *)argv + 1, sections[k].name)
                 : !sections[k].on_request) {
      g_print ("%s\n", sections[k].name);
      sections[k].run ();
      n_run++;
    }
  if (n_run == 0)
    g_printerr ("The sections are window, frames, growth, throughput, cycles, ring, live, loaded, "
                "bare, sharpening and endurance.\n");
  return n_run == 0;
}
