#include "ncl-cli.h"

#include <glib/gi18n.h>
#include <locale.h>

int
main (int argc G_GNUC_UNUSED, char **argv)
{
  NclLaunch launch = { FALSE };

  (void)setlocale (LC_ALL, "");
  return ncl_cli_run ((const char *const *)argv, stdout, stderr, &launch);
}
