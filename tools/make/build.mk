# How the kernel images, the libraries and the programs are built. Everything goes to $(BUILD).

BUILD ?= build
ifeq ($(origin CROSS),undefined)
CROSS := $(shell sh tools/setup cross)
endif
CC := $(CROSS)gcc

# Distributions turn on PIE, the stack protector and CET by default; none works without a loader.
# With DWARF 5, binutils 2.40 gives the wrong file for code from a header.
TARGET := -gdwarf-4 -nostdinc -fno-pie -fno-stack-protector -fcf-protection=none \
          -fno-omit-frame-pointer
FREESTANDING := -std=gnu11 -ffreestanding $(TARGET)
COMPILER_HEADERS := -isystem $(shell $(CC) -print-file-name=include 2>/dev/null)
# What older ones warn of, gcc 14 refuses; and a lab's score must not depend on the compiler.
LENIENT := $(shell $(CC) -fpermissive -Werror -fsyntax-only -xc /dev/null 2>/dev/null && echo -fpermissive)
OURS := -Wall -Wextra $(LENIENT) $(if $(WERROR),-Werror) -I. -MMD -MP
LINK := -nostdlib -static -no-pie -Wl,--build-id=none,-z,max-page-size=4096,-z,noexecstack

KERNEL_OPTIMIZE = -Og
KERNEL_FLAGS = $(FREESTANDING) $(COMPILER_HEADERS) $(OURS) $(KERNEL_OPTIMIZE) -Ikernel -DKERNEL \
               -mcmodel=kernel -mno-red-zone -mgeneral-regs-only -fno-asynchronous-unwind-tables \
               -fno-delete-null-pointer-checks $(KERNEL_EXTRA)
USER_OPTIMIZE = -Og
USER_FLAGS = $(FREESTANDING) -Iuser/include $(COMPILER_HEADERS) -Iuser $(OURS) $(USER_OPTIMIZE) \
             -fstack-clash-protection -ffunction-sections -fdata-sections
USER_LINK := $(LINK) -fno-use-linker-plugin -Wl,--gc-sections -T user/libc/program.ld

# Make passes a command to a shell, at the price of a process, if it has double quotes or a $.
export PWD := $(CURDIR)
COMPILE := $(CC) '-fdebug-prefix-map=$(subst ','\'',$(CURDIR))=.'
FOLDER = $(if $(wildcard $(@D)/.),,@mkdir -p $(@D))

# Each source file gives one object: kernel/sync/mutex.c gives build/ring0/kernel/sync/mutex.c.o.
SOURCES := $(sort $(shell find boot kernel lib user tests/kernel -name '[!.]*.c' -o -name '[!.]*.asm'))
sources = $(filter $(addsuffix /%,$1),$(SOURCES))
kernel_objects = $(patsubst %,$(BUILD)/ring0/%.o,$1)
user_objects = $(patsubst %,$(BUILD)/ring3/%.o,$1)

# A stamp holds a text, and is rewritten only when that changes. So changed flags rebuild, and so
# does a list of files from which one has gone.
define stamp
ifneq ($$(file <$(BUILD)/stamps/$1),$$(strip $2))
$$(shell mkdir -p $(BUILD)/stamps)
$$(file >$(BUILD)/stamps/$1,$$(strip $2))
endif
endef
$(eval $(call stamp,ring0,$$(CC) $$(KERNEL_FLAGS)))
$(eval $(call stamp,ring3,$$(CC) $$(USER_FLAGS)))
$(eval $(call stamp,files,$$(SOURCES)))
FILES := $(BUILD)/stamps/files
$(BUILD)/stamps/%: tools/make/build.mk
	@mkdir -p $(@D) && touch $@

# ---- The kernel ----
# kernel.elf is optimized as a whole, and so is kernel-timed.elf, which measures the guard. The others
# follow the source line by line, for gdb's sake: kernel-debug.elf, and the same with the experiments
# or with the in-kernel tests.

OTHER_KERNELS := kernel-debug experiments kernel-tests
KERNEL_SOURCES := $(filter-out kernel/experiments/%,$(call sources,boot lib kernel))
KERNEL := $(call kernel_objects,$(KERNEL_SOURCES))
EXPERIMENTS := $(call kernel_objects,$(call sources,kernel/experiments))
KERNEL_TESTS := $(call kernel_objects,$(call sources,kernel/experiments/support tests/kernel))

$(BUILD)/ring0/%.c.o: %.c $(BUILD)/stamps/ring0
	$(FOLDER)
	$(COMPILE) $(KERNEL_FLAGS) -c $< -o $@

# Reports need only its line numbers. The last option spares the system calls some spilled registers.
FAST := -O2 -g1 -flto -flto-partition=none -falign-loops=1 -falign-jumps=1 -fno-tree-pre
$(BUILD)/kernel.elf $(BUILD)/kernel-timed.elf: private KERNEL_OPTIMIZE = $(FAST)
$(BUILD)/ring0-fast/%.o: KERNEL_OPTIMIZE = $(FAST)
$(BUILD)/ring0-fast/%.c.o: %.c $(BUILD)/stamps/ring0
	$(FOLDER)
	$(COMPILE) $(KERNEL_FLAGS) -c $< -o $@

$(BUILD)/ring0/%.asm.o: %.asm kernel/arch/frame.inc
	$(FOLDER)
	nasm -f elf64 -g -F dwarf -Ikernel/ $< -o $@

# The compiler makes up calls to memcpy and its kin too late for them to be optimized with the rest.
FAST_KERNEL := $(call kernel_objects,$(filter %.asm lib/%,$(KERNEL_SOURCES))) \
    $(patsubst %,$(BUILD)/ring0-fast/%.o,$(filter kernel/%.c,$(KERNEL_SOURCES)))
$(BUILD)/kernel.elf: $(FAST_KERNEL)
$(BUILD)/kernel-timed.elf: $(filter-out %/ttas_lock.c.o,$(FAST_KERNEL)) \
    $(BUILD)/ring0-fast/tools/bench/timed_lock.c.o
$(BUILD)/kernel-debug.elf: $(KERNEL)
$(BUILD)/experiments.elf: $(KERNEL) $(EXPERIMENTS)
$(BUILD)/kernel-tests.elf: $(KERNEL) $(KERNEL_TESTS)
$(patsubst %,$(BUILD)/%.elf,kernel kernel-timed $(OTHER_KERNELS)): linker.ld $(FILES)
	$(COMPILE) $(filter-out -MMD -MP,$(KERNEL_FLAGS)) $(LINK) -T linker.ld $(filter %.o,$^) -o $@

# QEMU's loader refuses ELF64, so this is the same bytes in a 32-bit wrapper. gdb reads the other.
$(BUILD)/%.boot: $(BUILD)/%.elf
	$(CROSS)objcopy --strip-all -O elf32-i386 $< $@

# ---- Ring 3 ----

LIBC := $(call user_objects,$(call sources,lib user/libc))
LIBSYNC := $(call user_objects,$(call sources,user/sync))
LIBDEMO := $(call user_objects,$(call sources,user/demos/common))
LIBSERVER := $(call user_objects,$(wildcard user/servers/*.c))
LIBRARIES := $(addprefix $(BUILD)/,libserver.a libdemo.a libsync.a libc.a)

SERVERS := $(notdir $(patsubst %/main.c,%,$(wildcard user/servers/*/main.c)))
DEMOS := $(sort $(notdir $(patsubst %/main.c,%,$(wildcard user/demos/*/main.c))))
UTILITIES := $(sort $(basename $(notdir $(wildcard user/bin/*.c))))
PROGRAMS := $(SERVERS) $(DEMOS) $(UTILITIES)
sources_of = $(call sources,user/servers/$1 user/demos/$1) $(wildcard user/bin/$1.c)

# Only where speed counts is the optimizer worth its time; the rest is for stepping through.
$(foreach part,lib user/libc/native user/libc/sync user/libc/thread user/libc/posix \
    user/libc/signal user/libc/format user/sync,\
    $(eval $(BUILD)/ring3/$(part)/%: USER_OPTIMIZE = -O2))

# Each of its requests passes through half a dozen files, so the POSIX server is optimized as a whole.
$(BUILD)/ring3/user/servers/posix/%: USER_OPTIMIZE = -O2 -flto
$(BUILD)/programs/posix.elf: private USER_LINK := $(filter-out -fno-use-linker-plugin,$(USER_LINK)) \
    -O2 -flto -flto-partition=none -Wno-lto-type-mismatch

$(BUILD)/ring3/%.c.o: %.c $(BUILD)/stamps/ring3
	$(FOLDER)
	$(COMPILE) $(USER_FLAGS) -c $< -o $@

$(BUILD)/ring3/%.asm.o: %.asm
	$(FOLDER)
	nasm -f elf64 -g -F dwarf $< -o $@

$(BUILD)/libc.a: $(LIBC)
$(BUILD)/libsync.a: $(LIBSYNC)
$(BUILD)/libdemo.a: $(LIBDEMO)
$(BUILD)/libserver.a: $(LIBSERVER)
$(BUILD)/lib%.a: $(FILES) # told the format, ar does not load every linker plugin to guess it
	rm -f $@ && $(CROSS)ar qcs --target=elf64-x86-64 $@ $(filter %.o,$^)

# Each built-in program gets an address of its own, so that a breakpoint in one never hits in
# another: the nth lies at 1 GiB + n * 16 MiB.
PLACED :=
define program
PLACED += $1
$(BUILD)/programs/$1.elf: BASE := 0x40000000+$$(words $$(PLACED))*0x1000000
$(BUILD)/programs/$1.elf: $(call user_objects,$(call sources_of,$1))
endef
$(foreach name,$(PROGRAMS),$(eval $(call program,$(name))))

$(BUILD)/programs/%.elf: $(LIBRARIES) user/libc/program.ld
	$(FOLDER)
	$(CC) '-Wl,--defsym=PROGRAM_BASE=$(BASE)' $(USER_LINK) $(filter %.o,$^) \
	    -Wl,--start-group $(LIBRARIES) -lgcc -Wl,--end-group -o $@

$(BUILD)/modules/%: $(BUILD)/programs/%.elf
	$(FOLDER)
	$(CROSS)objcopy --strip-all $< $@

# What `help` shows: each program with the first line of its source.
HELP_SOURCES := $(DEMOS:%=user/demos/%/main.c) $(UTILITIES:%=user/bin/%.c)
$(BUILD)/modules/help.txt: $(HELP_SOURCES) $(FILES)
	$(FOLDER)
	awk 'FNR == 1 { name = FILENAME; sub(/(\/main)?\.c$$/, "", name); sub(/.*\//, "", name); \
	                sub(/^\/\* */, ""); sub(/ *\*\/$$/, ""); printf "%-18s %s\n", name, $$0 }' \
	    $(HELP_SOURCES) >$@

# What tools/interlock needs to know to build a user's file as we would. It names gcc's own
# headers without their path, which changes with each version.
$(BUILD)/toolchain: tools/make/build.mk $(BUILD)/stamps/ring3 $(FILES)
	@printf '%s\n' 'cross=$(CROSS)' 'compile=$(TARGET) -fstack-clash-protection -ffunction-sections' \
	    'headers=-isystem user/include -iwithprefix include -idirafter user' \
	    'link=$(USER_LINK)' 'servers=$(SERVERS)' 'programs=$(DEMOS) $(UTILITIES)' >$@

.PHONY: system image kernel-timed $(OTHER_KERNELS) everything compile_commands.json
# Every run needs `system`; tools/interlock adds the programs that it can come to start.
system: $(BUILD)/kernel.boot $(SERVERS:%=$(BUILD)/modules/%) $(BUILD)/modules/help.txt $(BUILD)/toolchain
image: system $(PROGRAMS:%=$(BUILD)/modules/%)
kernel-timed $(OTHER_KERNELS): %: $(BUILD)/%.boot $(BUILD)/toolchain
everything: image $(OTHER_KERNELS)

compile_commands.json: ## for editors and clang-tidy
	@$(MAKE) --always-make --dry-run everything kernel-timed | python3 tools/make/compile_commands.py >$@

# The headers that each object was last made from.
-include $(wildcard $(foreach tree,ring0 ring0-fast ring3 checked,$(SOURCES:%=$(BUILD)/$(tree)/%.d)))
