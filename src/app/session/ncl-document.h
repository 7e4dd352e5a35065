/* What ties a scene to its files. Each step of the history belongs to one document, so undoing past
 * an opening comes back to the earlier files. */
#pragma once

#include "ncl-open.h"

#include <glib-object.h>

#define NCL_TYPE_DOCUMENT (ncl_document_get_type ())
G_DECLARE_FINAL_TYPE (NclDocument, ncl_document, NCL, DOCUMENT, GObject)

/* A file, as it was when it was last read or written here. */
typedef struct {
  char *path; /* NULL for none */
  NclDigest digest;
} NclKnownFile;

struct _NclDocument {
  GObject parent;
  NclScene *saved;         /* as it was opened or saved */
  NclKnownFile scene_file; /* where Save writes */
  NclKnownFile model_file; /* whose edits are followed */
  char *model_text;        /* the last text that came from that file or went into it */
  gboolean unsaved;        /* it counts as unsaved work, changed or not */
};

/* These take over the scene. The digest is the file's from before it was read. */
NclDocument *ncl_document_new (NclScene *scene);
NclDocument *ncl_document_new_from (NclScene *scene, NclSource source, const char *path,
                                    NclDigest digest);

void ncl_document_set_saved (NclDocument *self, const NclScene *scene);
void ncl_document_set_model_text (NclDocument *self, const char *text);

/* Notes that the file has just been written. */
void ncl_known_file_set (NclKnownFile *self, const char *path);

/* Whether the path leads to this file. */
gboolean ncl_known_file_is (const NclKnownFile *self, const char *path);

/* Whether writing the file would undo what someone else has written there. */
gboolean ncl_known_file_has_changed (const NclKnownFile *self);

/* Whether anything but the way of looking at `scene` differs from what was opened or saved. */
gboolean ncl_document_is_modified (const NclDocument *self, const NclScene *scene);

/* Whether that includes typing, or changes to a file, rather than just trying a model out. */
gboolean ncl_document_has_authored_work (const NclDocument *self, const NclScene *scene);

/* What saving `scene` should write. */
NclScene *ncl_document_copy_to_save (const NclDocument *self, const NclScene *scene);
