# Checked builds, for explore, --check and --replay: the compiler calls user/check at every access.

# With no register that survives a call, a thread's stack is all its state: see model/progress.h.
CHECKED := -O0 -fsanitize=thread --param=tsan-instrument-func-entry-exit=0 -Wno-tsan -mno-red-zone \
           $(addprefix -fno-builtin-,memcpy memmove memset strcpy) \
           $(addprefix -ffixed-,rbx r12 r13 r14 r15)
INSTRUMENT := tools/interlock_tool/instrument.py
checked_objects = $(patsubst %,$(BUILD)/checked/%.o,$1)

$(BUILD)/checked/%.c.o: %.c $(BUILD)/stamps/ring3 tools/check.mk $(INSTRUMENT)
	@mkdir -p $(@D)
	$(COMPILE) $(USER_FLAGS) $(CHECKED) -MT $@ -S -c $< -o $(@:.o=.s)
	$(SYSTEM_PYTHON) -IS $(INSTRUMENT) <$(@:.o=.s) >$(@:.o=.checked.s)
	$(CROSS)as $(@:.o=.checked.s) -o $@

# One object, whose names are its own but for the hooks, so that none can clash with a program's.
# Without its lines, gdb's `step` passes over the hooks. It is optimized as a whole, because under
# emulation a call costs as much as twenty instructions.
$(BUILD)/ring3/user/check/%.c.o: USER_OPTIMIZE = -O2 -g0 -flto
$(BUILD)/check.o: $(call user_objects,$(call sources,user/check user/check/*)) $(FILES)
	$(CC) -O2 -ffunction-sections -fdata-sections -flto -flto-partition=none -nostdlib -r \
	    -flinker-output=nolto-rel $(filter %.o,$^) -o $@
	$(CROSS)objcopy --strip-debug -w -G '__tsan_*' -G '__wrap_*' -G il_exploring $@

# gcc's options for a checked build, as response files.
$(BUILD)/check.compile: tools/check.mk
	@mkdir -p $(@D)
	echo '$(CHECKED)' >$@
$(BUILD)/check.link: $(BUILD)/check.o
	$(CROSS)nm --defined-only $< | sed -n 's/.* __wrap_/-Wl,--wrap=/p' >$@

$(BUILD)/libsync-checked.a: $(call checked_objects,$(call sources,user/sync))
# Of the demos' library only the ledger: options and narration would just clutter each schedule.
$(BUILD)/libdemo-checked.a: $(call checked_objects,user/demos/common/ledger.c) \
                            $(filter-out %/ledger.c.o,$(LIBDEMO))
CHECKED_LIBRARIES := $(addprefix $(BUILD)/,libdemo-checked.a libsync-checked.a libc.a)

$(foreach name,$(DEMOS) $(UTILITIES),\
    $(eval $(BUILD)/checked/$(name).elf: $(call checked_objects,$(call sources_of,$(name)))))
$(BUILD)/checked/%.elf: $(CHECKED_LIBRARIES) $(BUILD)/check.o $(BUILD)/check.link \
                        user/libc/program.ld
	$(CC) $(USER_LINK) @$(BUILD)/check.link $(filter %.o,$^) \
	    -Wl,--start-group $(CHECKED_LIBRARIES) -lgcc -Wl,--end-group -o $@

bench-explore: ## schedules a second, and how many the explorer needs for each bug of its suite
	@python3 tools/bench_explore.py

.PHONY: checker checked bench-explore
checker: $(BUILD)/check.compile $(BUILD)/check.link $(BUILD)/libsync-checked.a
checked: checker $(patsubst %,$(BUILD)/checked/%.elf,$(DEMOS) $(UTILITIES))
everything: checked

-include $(wildcard $(addprefix $(BUILD)/checked/,*/*/*.d */*/*/*.d))
