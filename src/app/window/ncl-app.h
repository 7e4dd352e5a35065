/* The application around the windows. */
#pragma once

#include "ncl-document.h"

#include <adwaita.h>

/* Takes over an array of one or more NclDocuments, each of which gets a window. */
AdwApplication *ncl_app_new (GPtrArray *documents);

/* Runs that application, and returns the exit status when the last window has closed. */
int ncl_app_run (GPtrArray *documents);
