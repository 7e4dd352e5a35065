/* The command line. */
#pragma once

#include "ncl-open.h"

#include <stdio.h>

typedef enum { NCL_EXIT_DONE, NCL_EXIT_FILE, NCL_EXIT_INPUT } NclExit;

/* What the window should show, when the arguments name no command. */
typedef struct {
  gboolean wanted;
  NclScene *scene; /* settled; NULL if the arguments name nothing */
  char *path;      /* of the scene file, if that is what was named and no option changed it */
} NclLaunch;

/* Runs the command that the arguments name, or fills in `launch`. */
NclExit ncl_cli_run (const char *const *arguments, FILE *out, FILE *err, NclLaunch *launch);
