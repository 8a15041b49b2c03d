/* What the standards permit beyond a change of threads. The host has a sentence for each name. */
#pragma once

#define LIBERTIES(X)                                                                               \
    X(other_waiter)                                                                                \
    X(other_serial)                                                                                \
    X(spurious)                                                                                    \
    X(weak_failure) X(delay) X(seed) X(older_store) X(earlier_store) X(other_child) X(split_write)
#define AS_LIBERTY(name) LIBERTY_##name,
enum liberty { NO_LIBERTY, LIBERTIES(AS_LIBERTY) };
