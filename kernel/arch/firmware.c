/* Apart from the parsers, so that their host tests can put a buffer in its place. */
#include "arch/boot_info.h"

const void *firmware_memory(physical_t address, size_t size)
{
    const physical_t mapped_at_boot = 4 * GIB;
    if (address > mapped_at_boot || size > mapped_at_boot - address)
        return NULL;
    return physical_to_pointer(address);
}
