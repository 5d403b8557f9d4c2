# Targets: all setup demo test lint format fuzz bench install uninstall deb dist clean.
# `make setup GOAL` first installs the packages that GOAL needs; `make setup` those of all goals.
# SANITIZE=1 builds under ASan and UBSan in build/sanitize; WERROR=1 makes warnings errors.
# .local.mk, if present, holds a developer's own settings.
-include .local.mk

VERSION := 0.3.0
PREFIX ?= /usr/local
CFLAGS ?= -O2 -g
PYTEST ?= $$(command -v pytest-3 || echo pytest)
JOBS := $(shell nproc 2>/dev/null || echo 1)
GOALS := $(filter-out setup,$(MAKECMDGOALS))

# One goal gets all cores, unless -j says otherwise. Several, as in `make clean all`, run in order.
ifeq ($(MAKELEVEL)$(word 2,$(GOALS))$(filter -j%,$(MAKEFLAGS)),0)
MAKEFLAGS += -j$(JOBS)
endif

ifdef SANITIZE
BUILD ?= build/sanitize
# The tests start the program thousands of times. UBSan's tables of messages would double what each
# start costs, so a fault traps and ASan prints its stack; SANITIZE=messages keeps the tables.
VARIANT_FLAGS := -O1 -fsanitize=address,undefined -fno-sanitize-recover=all -fno-omit-frame-pointer \
                 $(if $(filter messages,$(SANITIZE)),,-fsanitize-undefined-trap-on-error) -fno-pie
VARIANT_LINK := -no-pie $(if $(findstring clang,$(CC)),,-static-libasan)
export ASAN_OPTIONS ?= handle_sigill=1
endif
BUILD ?= build

# Asked when a recipe runs, since `setup` may only just have installed Z3.
PKG_CONFIG ?= pkg-config
Z3_CFLAGS ?= $(patsubst -I%,-isystem %,$(shell $(PKG_CONFIG) --cflags z3 2>/dev/null))
Z3_LIBS ?= $(shell $(PKG_CONFIG) --libs z3 2>/dev/null || echo -lz3)

LANGUAGE = -std=c11 -D_XOPEN_SOURCE=700 -D_DEFAULT_SOURCE -DTSNC_VERSION='"$(VERSION)"' \
            -Isrc -isystem $(BUILD)/gen $(Z3_CFLAGS)
WARNINGS := -Wall -Wextra -Wconversion -Wshadow -Wstrict-prototypes $(if $(WERROR),-Werror)
COMPILE = $(CC) $(LANGUAGE) $(CPPFLAGS) $(CFLAGS) $(VARIANT_FLAGS) -pthread -MMD -MP
LINK = $(CC) $(CFLAGS) $(VARIANT_FLAGS) $(VARIANT_LINK) $(LDFLAGS) -pthread
LIBS = -Wl,--as-needed $(Z3_LIBS) -llpsolve55 -lcolamd -ljansson -lgmp -lcsv -lexpat -lzip -lutf8proc -lm -ldl

C_FILES := $(sort $(shell find src tests examples -name '*.[ch]' ! -path '*/assets/*'))
SOURCES := $(filter src/%.c,$(C_FILES))
EMBEDDED := $(sort $(wildcard stdlib/*.tsn) $(shell find src -type f -path '*/assets/*' ! -name '*.pyc'))
GRAMMAR := $(BUILD)/gen/parser.c $(BUILD)/gen/scanner.c
GENERATED := $(GRAMMAR) $(BUILD)/gen/embedded_files.c
CLI_OBJECTS := $(patsubst %.c,$(BUILD)/%.o,$(filter src/cli/%,$(SOURCES)))
CORE_OBJECTS := $(patsubst %.c,$(BUILD)/%.o,$(filter-out src/cli/%,$(SOURCES))) $(GENERATED:.c=.o)
UNIT_TESTS := $(patsubst %.c,$(BUILD)/%,$(filter tests/unit/test_%.c,$(C_FILES)))
UNIT_SUPPORT := $(patsubst %.c,$(BUILD)/%.o,$(filter-out tests/unit/test_%,$(filter tests/unit/%.c,$(C_FILES))))

.PHONY: all setup demo test test-unit test-cli lint format bench install uninstall deb dist clean
.DELETE_ON_ERROR:
.SECONDARY:

all: $(BUILD)/tsnc

# --- Build ---

$(BUILD)/tsnc: $(CLI_OBJECTS) $(BUILD)/libtsnc.a
	$(LINK) -o $@ $^ $(LIBS)

$(BUILD)/libtsnc.a: $(CORE_OBJECTS)
	@rm -f $@
	@$(AR) qcs $@ $^

$(BUILD)/%.o: %.c | $(GRAMMAR)
	@mkdir -p $(@D)
	@echo "CC $<"
	@$(COMPILE) $(WARNINGS) -c -o $@ $<

# Flex's skeleton narrows integers, so generated code is built without -Wconversion.
$(BUILD)/gen/%.o: $(BUILD)/gen/%.c | $(GRAMMAR)
	@echo "CC $<"
	@$(COMPILE) $(WARNINGS) -Wno-conversion -Wno-sign-compare -c -o $@ $<

$(BUILD)/gen/parser.c: grammar/tsn.y
	@mkdir -p $(@D)
	bison -Wall -Werror --defines=$(@:.c=.h) -o $@ $<

$(BUILD)/gen/scanner.c: grammar/tsn.l $(BUILD)/gen/parser.c
	flex --header-file=$(@:.c=.h) -o $@ $<

$(BUILD)/gen/embedded_files.c: src/base/embed.sh $(EMBEDDED)
	@mkdir -p $(@D)
	@sh $^ >$@

-include $(shell find $(BUILD)/src $(BUILD)/gen $(BUILD)/tests -name '*.d' 2>/dev/null)

setup:
	@sh .ci/setup $(GOALS)

# With -j, too, nothing is built before the packages are there.
$(GENERATED) lint format fuzz: | $(filter setup,$(MAKECMDGOALS))

demo: all
	$(BUILD)/tsnc emit examples/first.tsn -o $(BUILD)/first.lp
	$(BUILD)/tsnc solve examples/first.tsn -o $(BUILD)/first.json

# --- Test ---

$(UNIT_TESTS): %: %.o $(UNIT_SUPPORT) $(BUILD)/libtsnc.a
	@$(LINK) -o $@ $^ -lcunit $(LIBS)

test: test-unit test-cli

test-unit: $(UNIT_TESTS)
	@for program in $^; do $$program || exit 1; done

test-cli: all
	TSNC=$(abspath $(BUILD)/tsnc) $(PYTEST) -q -n $(JOBS) -p no:cacheprovider $(or $(TESTS),tests)

# LINT_FILES narrows the C checks to some files.
LINT_FILES ?= $(C_FILES)
FORMATTED = $(filter %.c %.h,$(LINT_FILES))
PYTHON_SOURCES := $(shell find src tests/bench -name '*.py' 2>/dev/null)

lint: $(patsubst %.c,$(BUILD)/%.tidy,$(filter %.c,$(LINT_FILES)))
	@$(if $(FORMATTED),clang-format --dry-run -Werror $(FORMATTED))
	flake8
	$(if $(PYTHON_SOURCES),mypy --strict --cache-dir=$(BUILD)/mypy $(PYTHON_SOURCES))

# The analyser's own budget for each function, 225000 nodes, would make it most of CI's time.
ANALYSER_NODES ?= 5000
ANALYSER := -Xclang -analyzer-config -Xclang max-nodes=$(ANALYSER_NODES)

$(BUILD)/%.tidy: %.c $(filter %.h,$(C_FILES)) .clang-tidy | $(GRAMMAR)
	@mkdir -p $(@D)
	@clang-tidy --quiet $< -- $(LANGUAGE) $(ANALYSER) >$@.log 2>&1 || { cat $@.log; exit 1; }
	@touch $@

format:
	@$(if $(FORMATTED),clang-format -i $(FORMATTED))

-include tests/fuzz/fuzz.mk

bench: all
	python3 tests/bench/bench.py --tsnc $(BUILD)/tsnc $(if $(TSNBENCH),--tsnbench $(TSNBENCH)) $(BENCH)

# --- Ship ---

ROOT = $(DESTDIR)$(PREFIX)
VIM_FOLDERS := share/vim/vimfiles share/nvim/site
VIM_FILES := syntax/tsn.vim ftdetect/tsn.vim
DEB_FOLDER ?= $(BUILD)

install: all
	install -d "$(ROOT)/bin" "$(ROOT)/share/man/man1" "$(ROOT)/share/bash-completion/completions" \
	    "$(ROOT)/share/doc/tsnc"
	install -m 755 $(BUILD)/tsnc "$(ROOT)/bin/tsnc"
	$(BUILD)/tsnc manual man -o "$(ROOT)/share/man/man1/tsnc.1"
	$(BUILD)/tsnc manual bash -o "$(ROOT)/share/bash-completion/completions/tsnc"
	cp -R README.md LICENSE docs examples "$(ROOT)/share/doc/tsnc"
	install -D -m 644 -t "$(ROOT)/share/tsnc/vscode" grammar/editors/vscode/*.js*
	for folder in $(VIM_FOLDERS); do for file in $(VIM_FILES); do \
	    install -D -m 644 grammar/editors/vim/$$file "$(ROOT)/$$folder/$$file" || exit 1; \
	done; done

uninstall:
	rm -rf "$(ROOT)/bin/tsnc" "$(ROOT)/share/man/man1/tsnc.1" \
	    "$(ROOT)/share/bash-completion/completions/tsnc" "$(ROOT)/share/doc/tsnc" \
	    "$(ROOT)/share/tsnc" $(foreach folder,$(VIM_FOLDERS),$(VIM_FILES:%="$(ROOT)/$(folder)/%"))

deb: all
	rm -rf "$(DEB_FOLDER)/deb"
	$(MAKE) -s -o all install DESTDIR="$(DEB_FOLDER)/deb/debian/tsnc" PREFIX=/usr
	sh .ci/deb "$(DEB_FOLDER)/deb" $(VERSION) "$(DEB_FOLDER)"

dist:
	@mkdir -p build
	tar -czf build/tsnc-$(VERSION).tar.gz --transform 's,^,tsnc-$(VERSION)/,' --sort=name \
	    --owner=0 --group=0 --exclude=__pycache__ Makefile README.md LICENSE grammar src stdlib \
	    examples tests docs .ci .clang-format .clang-tidy .flake8

clean:
	rm -rf build
