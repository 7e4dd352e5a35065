/* The command line. */
#pragma once

#include "ncl-open.h"

#include <stdio.h>

typedef enum { NCL_EXIT_DONE, NCL_EXIT_FILE, NCL_EXIT_INPUT } NclExit;

typedef struct NclLaunch NclLaunch;

/* What a window should show, when the arguments name no command. */
struct NclLaunch {
  gboolean wanted;
  NclScene *scene; /* NULL if the arguments name nothing */
  NclSource source;
  char *path;       /* of a model's file, or of a scene's that no option changed; else NULL */
  NclDigest digest; /* of that file, from before it was read */
  NclLaunch *next;  /* for the next name, or NULL */
};

/* Frees what it holds, and those that follow it. */
void ncl_launch_clear (NclLaunch *self);

/* Runs the command that the arguments name, or fills in `launch`. */
NclExit ncl_cli_run (const char *const *arguments, FILE *out, FILE *err, NclLaunch *launch);
