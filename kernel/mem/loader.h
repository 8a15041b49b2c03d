/* Putting a program into an address space. Level: epilogue. */
#pragma once

#include "arch/boot_info.h"
#include "mem/space.h"

/* After a failure the space may be partly filled. */
enum il_status loader_load(struct space *space, const struct module *module, uintptr_t *entry);
