#include "ncl-app.h"
#include "ncl-cli.h"
#include "ncl-parallel.h"

#include <glib/gi18n.h>
#include <locale.h>
#include <signal.h>

static GPtrArray *
take_documents (NclLaunch *launch)
{
  GPtrArray *documents = g_ptr_array_new_with_free_func (g_object_unref);

  if (launch->scene == NULL)
    launch->scene = ncl_scene_open_builtin (NCL_SHELF_MODELS, NCL_DEFAULT_MODEL);
  for (NclLaunch *each = launch; each != NULL; each = each->next)
    g_ptr_array_add (documents, ncl_document_new_from (g_steal_pointer (&each->scene), each->source,
                                                       each->path, each->digest));
  ncl_launch_clear (launch);
  return documents;
}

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
  /* A limit on file sizes is then an error like a full disk, which leaves nothing half written. */
  (void)signal (SIGXFSZ, SIG_IGN);

  const NclExit status = ncl_cli_run ((const char *const *)argv, stdout, stderr, &launch);
  return status == NCL_EXIT_DONE && launch.wanted ? ncl_app_run (take_documents (&launch))
                                                  : (int)status;
}
