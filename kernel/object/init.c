#include "object/init.h"

#include "lib/bytes.h"
#include "object/process.h"

const struct object_type system_type = {.name = "system"};

struct process *init_start(void)
{
    const struct module *program = boot_module("init");
    struct process *init;
    if (!program || process_create(program, NULL, 0, &init) != IL_OK)
        refuse_to_boot("the boot module \"init\" is missing, or is no program");

    size_t size = strlen(boot_info.settings) + 1;
    long settings = process_map(init, size, 0);
    init->start = (struct il_start){.arguments = (char *)settings, .arguments_size = size};
    struct object *system = object_create(&system_type, ORDINARY);
    if (settings < 0 || space_write(&init->space, settings, boot_info.settings, size) != IL_OK ||
        !system || handle_add(&init->handles, system) != 0 || process_start(init) != IL_OK)
        refuse_to_boot("there is too little memory to start init");
    return init;
}
