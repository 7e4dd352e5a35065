#include "ncl-app.h"
#include "ncl-cli.h"
#include "ncl-parallel.h"

#include <glib/gi18n.h>
#include <locale.h>

int
main (int argc G_GNUC_UNUSED, char **argv)
{
  const char *catalogs = g_getenv ("NULLCLINE_LOCALE_DIR");
  NclLaunch launch = { FALSE };

  /* Messages follow the user's language; numbers never do, so that files are the same everywhere.
   */
  (void)setlocale (LC_ALL, "");
  (void)setlocale (LC_NUMERIC, "C");
  gtk_disable_setlocale ();
  bindtextdomain (GETTEXT_PACKAGE, catalogs != NULL ? catalogs : NCL_LOCALE_DIR);
  bind_textdomain_codeset (GETTEXT_PACKAGE, "UTF-8");
  textdomain (GETTEXT_PACKAGE);
  ncl_memory_retain ();

  const NclExit status = ncl_cli_run ((const char *const *)argv, stdout, stderr, &launch);
  g_autofree char *path = launch.path;
  return status == NCL_EXIT_DONE && launch.wanted ? ncl_app_run (launch.scene, path) : (int)status;
}
