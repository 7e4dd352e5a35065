/* Scenes and scratch files for tests. */
#pragma once

#include "ncl-scene-format.h"

/* A settled scene for a model's text. */
NclScene *scene_of (const char *model_text);

/* The text of data/version-1.nullcline. Free with g_free(). */
char *version_1_text (void);

/* Compares member by member, without the writer's help. */
void assert_same_scene (const NclScene *a, const NclScene *b);
void assert_range (NclRange range, double lo, double hi);

/* The scene after saving and loading, which must succeed. */
NclScene *reopen (const NclScene *scene);

/* A path in a folder that GLib removes after the test, given G_TEST_OPTION_ISOLATE_DIRS. */
char *scratch_path (const char *name);
