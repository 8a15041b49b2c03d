/* The host's folder, below /work. A folder is listed and a file is read when first needed, and from
 * then on the machine's copy counts. The host hears of every change; whether it makes that, or only
 * notes that it was dropped, is its own decision. All these do nothing for a node that is not
 * hosted. */
#pragma once

#include "servers/posix/core/server.h"
#include "servers/posix/file/tree.h"

void folder_show(struct node *top, enum folder_use use);

/* Makes sure that its entries or contents are here. */
long folder_fetch(struct node *node);

long folder_may_change(struct node *node);

/* For a node that has just got its first name. */
long folder_add(struct node *node);
long folder_remove(struct node *node);

/* `to` is the node's new name, which it has beside `from`. `replaced` may be NULL. */
long folder_move(struct entry *from, struct entry *to, struct node *replaced);

/* A changed file is saved as a whole, so the host's is always an old version or a new one. */
void folder_note_change(struct node *node);
long folder_save(struct node *node);
long folder_save_all(void);

/* Now and then the host gets a draft of what is still open, in case the run is cut short. */
void folder_save_drafts(il_time now);
