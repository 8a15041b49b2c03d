/* A mailbox is the textbook's bounded buffer: one semaphore counts the free places and one the
 * messages, and the guard is the mutex. Its two ends are two objects, so that each side can tell
 * when the other has gone. */
#pragma once

#include "object/envelope.h"
#include "sync/event.h"
#include "sync/semaphore.h"

struct mailbox {
    struct object object; /* the receiving end */
    struct semaphore places, messages;
    struct list envelopes;
    struct event can_receive, can_send; /* for il_wait, which takes nothing from a mailbox */
    bool is_watched;                    /* by il_wait; until then the events are not kept up */
    bool has_senders;
};

struct send_end {
    struct object object;
    struct mailbox *mailbox;
};

extern const struct object_type receive_end_type, send_end_type;

/* Gives the sending end, and with it a count of the receiving one. NULL without memory. */
struct send_end *mailbox_create(unsigned capacity);

/* On success the mailbox has taken over the caller's count of the envelope. May block. */
enum il_status mailbox_send(struct mailbox *mailbox, struct envelope *envelope,
                            deadline_t deadline);

/* The second half of a send, for one who has taken a place, while there is a receiver. */
void mailbox_put(struct mailbox *mailbox, struct envelope *envelope);

/* Copies the first message to `to`; if that fails, the message stays. May block. */
enum il_status mailbox_receive(struct mailbox *mailbox, user_address to, deadline_t deadline);
