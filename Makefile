# The front door. tools/make/build.mk says how things are built.

MAKEFLAGS += --no-builtin-rules --no-print-directory
.DELETE_ON_ERROR:
.DEFAULT_GOAL := all

ifneq ($(filter 3.% 4.0% 4.1,$(MAKE_VERSION)),)
# macOS's own make, 3.81, cannot read the rest.
.PHONY: hand-over all $(MAKECMDGOALS)
all $(filter-out all,$(MAKECMDGOALS)): hand-over ; @:
hand-over: ; +@newer=$$(sh tools/setup make) && $$newer $(MAKECMDGOALS)
else

PREFIX ?= /usr/local
VERSION := $(shell sed -n 's/^VERSION = "\(.*\)"/\1/p' tools/interlock_tool/__init__.py)
OPTIONS = $(if $(CPUS),--cpus $(CPUS)) $(if $(MEMORY),--memory $(MEMORY)) \
          $(if $(BOOT),--boot $(BOOT)) $(if $(SEED),--seed $(SEED)) \
          $(if $(TIMEOUT),--timeout $(TIMEOUT))
# Debian's Python, which sees Debian's pytest whichever python3 comes first on PATH.
SYSTEM_PYTHON ?= $(firstword $(wildcard /usr/bin/python3) python3)
# Every core, unless the command line says how many.
PARALLEL = $(if $(filter -j%,$(MAKEFLAGS)),,-j$(shell getconf _NPROCESSORS_ONLN))
PYTEST = $(SYSTEM_PYTHON) -m pytest -n 2 tests
TEST_SCRIPT = PYTHONPATH=tests/support:tools $(SYSTEM_PYTHON)
# For the make that tools/interlock starts.
export INTERLOCK_VARIABLES := $(MAKEOVERRIDES)

include tools/make/build.mk
include tools/make/check.mk
include tools/make/labs.mk

.PHONY: all run debug iso test test-hosts soak torture fuzz lint format bench install dist clean help

all: ## build the kernel and all programs
	@$(MAKE) $(PARALLEL) image

run: ## the three classics, then the shell; or CMD='philosophers -n 7' CPUS=4
	@tools/setup run
ifdef CMD
	@tools/interlock run $(OPTIONS) $(CMD)
else
	@for demo in producer-consumer philosophers readers-writers; do \
	    printf '\n== %s ==\n' $$demo; tools/interlock run $(OPTIONS) $$demo </dev/null || exit; done
	@if [ -t 0 ] && [ -t 1 ]; then echo; tools/interlock run $(OPTIONS) || [ $$? != 125 ]; fi
endif

debug: ## the same under gdb; without CMD it stops in the kernel
	@tools/setup debug
	@tools/interlock debug $(OPTIONS) $(if $(CMD),$(CMD))

iso: ## build/interlock.iso, which boots into the shell under BIOS and UEFI
	@tools/setup iso
	@tools/interlock iso build/interlock.iso

test: ## install what is missing, then run the tests
	@tools/setup test
	@$(MAKE) -s $(PARALLEL) everything
	@$(PYTEST) -m 'not soak'

test-hosts: ## as root: `make run`, `make test` and the .deb in clean roots of Debian 12 and 13
	@tools/setup hosts
	@tests/tool/hosts

soak: ## the long tests
	@tools/setup test
	@$(PYTEST) -m soak

lint: ## the linters, and the check that the kernel's floors include only downward
	@tools/setup test
	@$(MAKE) -s compile_commands.json
	@tools/lint/run

format: ## lay out all C files
	@tools/lint/run --format

torture: ## every primitive at once, for MINUTES=20 and BOOTS=1000 at least, from SEED=1 on
	@tools/setup run
	@$(TEST_SCRIPT) tests/system/torture.py $(or $(MINUTES),20) $(or $(BOOTS),1000) $(or $(SEED),1)

fuzz: ## random system calls, CALLS=2000000 of them, from SEED=1 on
	@tools/setup run
	@$(TEST_SCRIPT) tests/system/fuzz.py $(or $(CALLS),2000000) $(or $(SEED),1)

bench: ## our costs beside Linux's in the same QEMU, as medians of RUNS=5
	@tools/setup bench
	@python3 tools/bench/compare.py $(or $(RUNS),5)

install: ## the command `interlock`, under PREFIX=/usr/local
	@tools/setup run
	@$(MAKE) -s $(PARALLEL) everything
	@tools/make/package install "$(DESTDIR)$(PREFIX)"

dist: iso ## the sources as .tar.gz, the .iso, and a .deb
	@$(MAKE) -s $(PARALLEL) everything
	@tools/make/package dist $(VERSION)

clean: ## remove all that was built
	rm -rf build compile_commands.json

help: ## this list
	@sed -n 's/^\([a-z_.-]*\):.*## \(.*\)/\1|\2/p' Makefile tools/make/*.mk | \
	    awk -F'|' '{ printf "  make %-22s %s\n", $$1, $$2 }'

endif # make is new enough
