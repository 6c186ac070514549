VERSION = 0.1.0
PREFIX ?= /usr/local
CFLAGS ?= -O2 -g
# At a fixed address, the loader need not adjust the pointers in the tables (doc/performance.md).
LDFLAGS ?= -no-pie
PKG_CONFIG ?= pkg-config
BUILD = build
PROGRAM = stk
# With its folder, even ./, so that the shell does not look in PATH.
STK = $(dir $(PROGRAM))$(notdir $(PROGRAM))

# On all processors, unless -j says otherwise. Several goals, as in `make check install`, keep their order.
ifeq ($(MAKELEVEL)$(word 2,$(filter-out setup setup-dev,$(MAKECMDGOALS))),0)
MAKEFLAGS += -j$(shell nproc)
endif

# pkg-config name:Debian package. The linker drops those that only lib/base/shared_library.h loads.
LIBRARIES = jansson:libjansson-dev nettle:nettle-dev readline:libreadline-dev \
	libpcsclite:libpcsclite-dev libpcap:libpcap-dev zlib:zlib1g-dev libzip:libzip-dev expat:libexpat1-dev
TEST_LIBRARIES = cmocka:libcmocka-dev
PACKAGES = gcc libc6-dev pkg-config python3 jq poppler-utils \
	$(foreach l,$(LIBRARIES) $(TEST_LIBRARIES),$(lastword $(subst :, ,$l)))
LINT_PACKAGES = clang-format clang-tidy shellcheck flake8
FUZZ_PACKAGES = clang libclang-rt-14-dev
BENCH_PACKAGES = valgrind time
PEER_PACKAGES = ofono dbus python3-dbus python3-gi \
	tshark pcscd vsmartcard-vpcd pcsc-tools libosmocore-utils iproute2 \
	libreoffice-writer-nogui fonts-liberation dpkg-dev git man-db zsh fish

# Expanded when a recipe runs, so that `make setup demo` sees what setup installed.
modules = $(foreach l,$1,$(firstword $(subst :, ,$l)))
once = $(eval $1 := $$(shell $2))$($1)
LIBRARY_CFLAGS = $(call once,LIBRARY_CFLAGS,$(PKG_CONFIG) --cflags-only-I $(call modules,$(LIBRARIES)))
LIBRARY_LIBS = $(call once,LIBRARY_LIBS,$(PKG_CONFIG) --libs $(call modules,$(LIBRARIES)))
TEST_LIBS = $(call once,TEST_LIBS,$(PKG_CONFIG) --libs $(call modules,$(TEST_LIBRARIES)))

LANGUAGE = -std=c11 -D_GNU_SOURCE -DSTK_VERSION='"$(VERSION)"' -I. $(LIBRARY_CFLAGS)
WARNINGS = -Wall -Wextra -Wno-missing-field-initializers $(if $(CI),-Werror)
STRICT = -Wconversion -Wshadow -Wstrict-prototypes -Wmissing-prototypes -Wwrite-strings -Wvla
SANITIZE = -fsanitize=address,undefined -fno-sanitize-recover=all -fno-omit-frame-pointer

find = $(sort $(shell find $1 -type f -name '$2'))
LIB_SOURCES := $(call find,lib,*.c)
CMD_SOURCES := $(call find,cmd,*.c)
UNIT_SOURCES := $(wildcard testsuite/unit/*.c)
SUPPORT_SOURCES := $(wildcard testsuite/support/*.c)
FUZZ_SOURCES := $(wildcard testsuite/fuzz/*.c)
HARNESS_SOURCES := $(wildcard testsuite/fuzz/harness/*.c)
DATA := $(call find,data,*.json)
C_FILES := $(call find,cmd lib testsuite,*.[ch])
objects = $(1:%.c=$(BUILD)/%.o)
UNIT_TESTS = $(UNIT_SOURCES:%.c=$(BUILD)/%)
TEST_OBJECTS = $(call objects,$(UNIT_SOURCES) $(SUPPORT_SOURCES) $(FUZZ_SOURCES) $(HARNESS_SOURCES))

FUZZ_TARGETS ?= $(notdir $(FUZZ_SOURCES:.c=))
FUZZ_SECONDS ?= 600
FUZZ_CC ?= clang
FUZZ_PROGRAMS = $(FUZZ_TARGETS:%=$(BUILD)/testsuite/fuzz/%)
FUZZ_DRIVER = replay
# What testsuite/fuzz/harness/sandbox.c stands in for.
FUZZ_REPLACED = open child_start child_start_program socket_bind socket_accept socket_connect \
	clock_now clock_wait clock_wait_through

.PHONY: all setup setup-dev libraries test-libraries demo check check-unit check-cli check-layout \
	check-fuzz check-sanitized check-peers fuzz run-fuzzers bench lint format \
	install uninstall dist deb clean FORCE
.DELETE_ON_ERROR:
.SECONDARY: $(TEST_OBJECTS)

all: $(PROGRAM)

# ---- Packages ----

AFTER_SETUP = $(filter setup setup-dev,$(MAKECMDGOALS))

setup:
	@.ci/install-packages $(PACKAGES)

setup-dev: setup
	@.ci/install-packages $(LINT_PACKAGES) $(PEER_PACKAGES) $(BENCH_PACKAGES) $(FUZZ_PACKAGES)

# Names every missing package at once, before the compiler stumbles over the first.
need = missing=; \
	command -v $(firstword $(CC)) >/dev/null || missing=" gcc"; \
	command -v $(PKG_CONFIG) >/dev/null || missing="$$missing pkg-config"; \
	for l in $1; do $(PKG_CONFIG) --exists $${l%:*} 2>/dev/null || missing="$$missing $${l\#*:}"; done; \
	[ -z "$$missing" ] || { echo "Missing Debian packages:$$missing. 'make setup' installs them." >&2; exit 1; }

libraries: | $(AFTER_SETUP)
	@$(call need,$(LIBRARIES))

test-libraries: | $(AFTER_SETUP)
	@$(call need,$(TEST_LIBRARIES))

# ---- Building ----

# A file that is touched only when its text changes: new flags or a removed source then rebuild.
remember = mkdir -p $(@D); echo '$1' | cmp -s - $@ || echo '$1' >$@

$(BUILD)/flags: FORCE | libraries
	@$(call remember,$(CC) $(CPPFLAGS) $(CFLAGS) $(LDFLAGS) $(WARNINGS) $(VERSION))

$(BUILD)/sources: FORCE
	@$(call remember,$(LIB_SOURCES) $(CMD_SOURCES) $(DATA))

$(BUILD)/%.o: %.c $(BUILD)/flags
	@mkdir -p $(@D)
	@echo "CC $<"
	@$(CC) $(LANGUAGE) $(WARNINGS) $(if $(filter testsuite/%,$<),,$(STRICT)) $(CPPFLAGS) $(CFLAGS) \
		-MMD -MP -c -o $@ $<

$(TEST_OBJECTS): | test-libraries

# Link-time optimisation loses the symbols that its assembly defines.
$(BUILD)/data.o: lib/base/embed-data.sh lib/base/data.h $(DATA) $(BUILD)/sources $(BUILD)/flags
	@$< $(DATA) >$(BUILD)/data.c
	@$(CC) $(LANGUAGE) $(CPPFLAGS) $(CFLAGS) -fno-lto -c -o $@ $(BUILD)/data.c

# Appended, not replaced: two folders may hold files of one name.
$(BUILD)/libstk.a: $(call objects,$(LIB_SOURCES)) $(BUILD)/data.o
	@rm -f $@
	@$(AR) qcs $@ $^

$(PROGRAM): $(call objects,$(CMD_SOURCES)) $(BUILD)/libstk.a
	@echo "LD $@"
	@$(CC) $(CFLAGS) $(LDFLAGS) -o $@ $^ -Wl,--as-needed $(LIBRARY_LIBS) $(LDLIBS)

$(UNIT_TESTS): %: %.o $(call objects,$(SUPPORT_SOURCES)) $(BUILD)/libstk.a
	@$(CC) $(CFLAGS) $(LDFLAGS) -o $@ $^ -Wl,--as-needed $(LIBRARY_LIBS) $(TEST_LIBS) $(LDLIBS)

$(FUZZ_PROGRAMS): %: %.o $(foreach f,$(FUZZ_DRIVER) common sandbox,$(BUILD)/testsuite/fuzz/harness/$f.o) \
		$(call objects,$(SUPPORT_SOURCES)) $(BUILD)/libstk.a
	@$(CC) $(CFLAGS) $(LDFLAGS) $(FUZZ_REPLACED:%=-Wl,--wrap=%) -o $@ $^ -Wl,--as-needed $(LIBRARY_LIBS) $(TEST_LIBS) $(LDLIBS)

# ---- Trying and testing ----

demo: $(PROGRAM)
	$(STK) decode --text D01A8103012180820281028D0F04546F6F6C6B697420546573742031
	$(STK) run --text display-text/1.1 open-channel/2.1

# The cases come first: they take longest, and wait much of the time.
check: check-cli check-unit check-fuzz check-layout

check-unit: $(UNIT_TESTS:=.run)

check-fuzz: $(FUZZ_PROGRAMS:=.run)

# Its output comes in one piece, though others run beside it.
%.run: % FORCE
	@$< >$<.log 2>&1; status=$$?; cat $<.log; exit $$status

check-cli: $(PROGRAM)
	@python3 -B testsuite/run_cases.py $(PROGRAM) testsuite/cli/*.t README.md doc/*.md

check-layout: $(BUILD)/libstk.a
	@python3 -B testsuite/check_layout.py $<

# Without the strict warnings, which instrumented shifts set off falsely; the plain build holds them.
check-sanitized:
	@$(MAKE) STRICT= BUILD=$(BUILD)/sanitized PROGRAM=$(BUILD)/sanitized/stk CFLAGS='-O1 -g $(SANITIZE)' \
		check-cli check-unit check-fuzz

check-peers: $(PROGRAM)
	@python3 -B testsuite/peers/run.py $(PEERS)

# Tracing comparisons would take half of the time, and mostly on the sanitizers' own checks.
fuzz:
	@$(MAKE) --keep-going BUILD=$(BUILD)/fuzz CC='$(FUZZ_CC)' \
		CFLAGS='-O2 -g $(SANITIZE) -fsanitize=fuzzer-no-link -fno-sanitize-coverage=trace-cmp' \
		LDFLAGS=-fsanitize=fuzzer FUZZ_DRIVER=libfuzzer run-fuzzers

run-fuzzers: $(FUZZ_PROGRAMS:=.fuzz)

%.fuzz: % FORCE
	@testsuite/fuzz/run.sh $(BUILD) $(FUZZ_SECONDS) $<

bench: $(PROGRAM)
	@python3 -B testsuite/bench/bench.py $(STK)

# ---- Style ----

lint: $(patsubst %,$(BUILD)/%.tidy,$(filter %.c,$(C_FILES)))
	@clang-format --dry-run --Werror $(C_FILES)
	shellcheck $(wildcard .ci/*) completions/stk.bash $(call find,cmd lib testsuite doc,*.sh)
	flake8 testsuite doc

$(BUILD)/%.tidy: % .clang-tidy $(filter %.h,$(C_FILES)) | libraries
	@mkdir -p $(@D)
	@echo "TIDY $<"
	@clang-tidy --quiet $< -- $(LANGUAGE) >$@.log 2>&1 || { cat $@.log; exit 1; }
	@touch $@

format:
	@clang-format -i $(C_FILES)

# ---- Installing and packing ----

TARGET = $(DESTDIR)$(PREFIX)
BASH_COMPLETION = share/bash-completion/completions/stk
ZSH_COMPLETION = share/zsh/site-functions/_stk
FISH_COMPLETION = share/fish/vendor_completions.d/stk.fish
DISTRIBUTED = Makefile README.md cmd completions data doc lib testsuite \
	.ci .clang-format .clang-tidy .flake8 .gitignore

# The applets come from the binary, so that there is one list of them.
install: $(PROGRAM)
	install -D -m 755 $(PROGRAM) '$(TARGET)/bin/stk'
	install -d '$(TARGET)/share/man/man1' '$(TARGET)/share/doc/stk/doc'
	$(STK) manual >'$(TARGET)/share/man/man1/stk.1'
	set -e; for applet in $$($(STK) complete 'stk '); do \
		ln -sf stk "$(TARGET)/bin/stk-$$applet"; \
		$(STK) manual $$applet >"$(TARGET)/share/man/man1/stk-$$applet.1"; \
	done
	chmod 644 '$(TARGET)'/share/man/man1/stk.1 '$(TARGET)'/share/man/man1/stk-*.1
	install -m 644 README.md '$(TARGET)/share/doc/stk'
	install -m 644 doc/*.md doc/*.png '$(TARGET)/share/doc/stk/doc'
	install -D -m 644 -t '$(TARGET)/share/doc/stk/doc/examples' doc/examples/*.py
	install -D -m 644 completions/stk.bash '$(TARGET)/$(BASH_COMPLETION)'
	install -D -m 644 completions/stk.zsh '$(TARGET)/$(ZSH_COMPLETION)'
	install -D -m 644 completions/stk.fish '$(TARGET)/$(FISH_COMPLETION)'

# Only links to stk are ours: another package may have a stk-something.
uninstall:
	for link in '$(TARGET)'/bin/stk-*; do \
		[ "$$(readlink "$$link")" != stk ] || rm -f "$$link" "$(TARGET)/share/man/man1/$${link##*/}.1"; \
	done
	rm -f $(foreach f,bin/stk share/man/man1/stk.1 $(BASH_COMPLETION) $(ZSH_COMPLETION) $(FISH_COMPLETION),'$(TARGET)/$f')
	rm -rf '$(TARGET)/share/doc/stk'

dist:
	@mkdir -p $(BUILD)
	tar --create --gzip --file $(BUILD)/stk-$(VERSION).tar.gz --sort=name --owner=0 --group=0 --numeric-owner \
		--exclude=__pycache__ --transform 's,^,stk-$(VERSION)/,' $(DISTRIBUTED)

# The second program is linked with every library, so that the package depends on those loaded later too.
deb: $(PROGRAM)
	rm -rf $(BUILD)/deb
	umask 022; $(MAKE) install DESTDIR=$(BUILD)/deb/debian/stk PREFIX=/usr \
		ZSH_COMPLETION=share/zsh/vendor-completions/_stk
	$(CC) $(CFLAGS) $(LDFLAGS) -o $(BUILD)/deb/with-every-library $(call objects,$(CMD_SOURCES)) \
		$(BUILD)/libstk.a -Wl,--no-as-needed $(LIBRARY_LIBS) $(LDLIBS)
	.ci/pack-deb $(BUILD)/deb $(VERSION) $(BUILD)

clean:
	rm -rf $(BUILD) $(PROGRAM)

-include $(patsubst %.c,$(BUILD)/%.d,$(filter %.c,$(C_FILES)))
