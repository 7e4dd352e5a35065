/* Runs the command line in this process and reads what it prints. */
#pragma once

#include "../scene/scenes.h"
#include "ncl-cli.h"

#include <json-glib/json-glib.h>

typedef struct {
  NclExit status;
  char *out, *err;
  NclLaunch launch;
} Reply;

/* The arguments are quoted as for a shell. One that starts with @ names a scratch file. */
Reply *call (const char *arguments);
void reply_free (Reply *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (Reply, reply_free)

/* The output of a call that must succeed without a message. Free with g_free(). */
char *output_of (const char *arguments);

/* The rows under the given header, each a GStrv of as many fields. None may be quoted. */
GPtrArray *rows_in (const char *csv, const char *header);
GPtrArray *rows_of (const char *arguments, const char *header);
double cell (const GPtrArray *rows, guint row, guint column);

JsonNode *json_of (const char *arguments);

/* The node at a path of members and indices, such as "equilibria.0.state.1", which must exist. */
JsonNode *node_at (JsonNode *root, const char *path);
double number_at (JsonNode *root, const char *path);
const char *text_at (JsonNode *root, const char *path);
gboolean flag_at (JsonNode *root, const char *path);
guint length_at (JsonNode *root, const char *path);

/* The only object of a list whose two-variable "state" is close to the given one. */
JsonNode *item_near (JsonNode *root, const char *path, double x, double y);

void write_scratch (const char *name, const char *text);

/* Free with g_free(). `length` may be NULL. */
char *read_scratch (const char *name, gsize *length);

void assert_contains (const char *text, const char *part);
