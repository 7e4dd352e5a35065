/* The thread that computes and draws. The newest request wins. Its quick first picture is always
 * finished, so that a continuous drag shows frames; the sharpening that follows gives way at once.
 */
#pragma once

#include "ncl-picture.h"

typedef struct NclWorker NclWorker;

/* Called in the main context. The picture is freed afterwards. */
typedef void (*NclPictureReady) (NclPicture *picture, gpointer data);

NclWorker *ncl_worker_new (NclPictureReady ready, gpointer data);

/* Cancels and waits for the thread. No call follows. */
void ncl_worker_free (NclWorker *self);

void ncl_worker_request (NclWorker *self, const NclScene *scene, const NclCanvas *canvas);
