# The labs. A student's tree has the file .lab, whose second word names its lab.

.PHONY: grade handin test-labs test-gradescope

grade: ## in a lab's tree: the grader's checks, or only CHECK=NAME
	@test -f .lab || { echo 'This is no lab tree: see `tools/interlock lab --help`.' >&2; exit 2; }
	@tools/setup run
	@tools/interlock lab grade "$$(tr -d '\r' <.lab | cut -d' ' -f2)" . $(if $(CHECK),--only $(CHECK))

handin: ## in a lab's tree: the zip to submit
	@tools/interlock lab handin

test-labs: ## every lab against right and wrong solutions, and against mechanical mutants
	@tools/setup test
	@$(MAKE) -s $(PARALLEL) everything
	@$(SYSTEM_PYTHON) -m pytest -n 2 tests/grader/test_labs.py tests/grader/test_lab_tools.py
	@$(TEST_SCRIPT) tests/grader/lab_mutants.py

test-gradescope: ## as root: an autograder of `lab bundle`, in a clean root of Debian
	@tools/setup hosts
	@tests/grader/gradescope

# Other labs' answers, in a student's tree: objects that are linked where their source would be.
sealed = $(wildcard $(foreach folder,$1,sealed/$(folder)/*.o))
$(patsubst %,$(BUILD)/%.elf,kernel $(OTHER_KERNELS)): $(call sealed,ring0/kernel/*)
$(BUILD)/experiments.elf: $(call sealed,ring0/kernel/experiments/*)
$(BUILD)/libc.a: $(call sealed,ring3/user/libc/*)
$(BUILD)/libsync.a: $(call sealed,ring3/user/sync)
$(BUILD)/libsync-checked.a: $(call sealed,checked/user/sync)
$(foreach name,$(DEMOS),\
    $(eval $(BUILD)/programs/$(name).elf: $(call sealed,ring3/user/demos/$(name)))\
    $(eval $(BUILD)/checked/$(name).elf: $(call sealed,checked/user/demos/$(name))))

# These run for every instruction of a sweep.
$(patsubst %,$(BUILD)/ring0/kernel/experiments/support/%.c.o,stepper instruction): KERNEL_OPTIMIZE = -O2
