/* The work for finished pictures, beside that of another build of the program. */
#include "bench.h"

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

    const double own = bench_spawn (folder, argv);
    argv[0] = other;

    g_autofree char *note = g_strdup_printf (">= 2 (%.2f CPU seconds)", own);
    bench_report (name, bench_spawn (folder, argv) / own, "x as fast", note);
  }
  bench_remove_folder (folder);
}
