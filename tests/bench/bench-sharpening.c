/* The work for finished pictures, beside that of another build of the program. */
#include "bench.h"

#include <math.h>

/* The programs take turns for about this long, and the best time of each counts. */
#define SECONDS 20
#define MOST_ROUNDS 7

void
bench_sharpening (void)
{
  static const char *const models[] = { "mutualism",    "rosenzweig-macarthur", "budworm",
                                        "morris-lecar", "hodgkin-huxley",       "lorenz" };
  static const char *const views[] = { "bifurcation", "basins", "regimes" };
  const char *other = g_getenv ("NULLCLINE_BENCH_OTHER");

  if (other == NULL) {
    g_print ("  Set NULLCLINE_BENCH_OTHER to the full path of the program to compare with.\n");
    return;
  }

  g_autofree char *folder = g_dir_make_tmp ("nullcline-bench-XXXXXX", NULL);
  for (guint k = 0; k < G_N_ELEMENTS (views) * G_N_ELEMENTS (models); k++) {
    const char *model = models[k % G_N_ELEMENTS (models)], *view = views[k / G_N_ELEMENTS (models)];
    const char *argv[] = { BENCH_PROGRAM, "export", model, "--view", view, "-o", "a.png", NULL };
    g_autofree char *name = g_strconcat (model, " ", view, NULL);

    if (!bench_is_chosen (name))
      continue;

    double own = INFINITY, others = INFINITY;
    const double start = bench_now ();
    for (guint round = 0; round < MOST_ROUNDS && bench_now () - start < SECONDS; round++) {
      argv[0] = BENCH_PROGRAM;
      own = fmin (own, bench_spawn (folder, argv));
      argv[0] = other;
      others = fmin (others, bench_spawn (folder, argv));
    }

    g_autofree char *note = g_strdup_printf (">= 2 (%.2f CPU seconds)", own);
    bench_report (name, others / own, "x as fast", note);
  }
  bench_remove_folder (folder);
}
