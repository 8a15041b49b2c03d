/* What the boot loader told us, the same for Multiboot 1 and 2. Written once, at boot. */
#pragma once

#include <stdbool.h>

#include "arch/layout.h"
#include "lib/abi.h"

enum { RANGE_LIMIT = 256, MODULE_LIMIT = 96 };

struct range {
    physical_t start, end;
};

struct module {
    struct range range;
    char name[IL_NAME_SIZE];
};

struct boot_info {
    char settings[256]; /* the kernel's command line: words, and NAME=NUMBER */
    struct range memory[RANGE_LIMIT];
    struct module modules[MODULE_LIMIT];
    unsigned range_count, module_count;
    physical_t acpi_root; /* 0 if the loader does not say */
    physical_t screen_address;
    struct il_screen screen;
};

extern struct boot_info boot_info;

/* Fills boot_info. Gives NULL, or what is wrong. */
const char *boot_info_parse(uint32_t magic, physical_t address);

/* Is the word among the settings? If so and `value` is not NULL, stores its number there. */
bool boot_setting(const char *name, uint64_t *value);

const struct module *boot_module(const char *name);

/* The parsers' one way to the firmware's tables: NULL unless all of it can be read. */
const void *firmware_memory(physical_t address, size_t size);
