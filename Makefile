# `make setup demo` and `make setup test` work on a fresh Debian or Ubuntu. `make help` lists the rest.

BUILD ?= build
PREFIX ?= /usr/local
CFLAGS ?= -O3 -g
PKG_CONFIG ?= pkg-config
# The distribution's Python, which is the one that sees the packages that `setup` installs.
PYTHON ?= $(firstword $(wildcard /usr/bin/python3) python3)

LIBRARIES = egl glesv2 libpng zlib libisal yaml-0.1 libplist-2.0 expat libtiff-4 libjpeg libwebp libmicrohttpd
WARNINGS = -Wall -Wextra -Wpedantic -Wconversion -Wshadow -Wstrict-prototypes -Wmissing-prototypes -Wvla -Wundef \
	-Wno-overlength-strings -Wno-enum-float-conversion
# The same bits on every machine: no fused or reordered arithmetic. These come after CFLAGS, so that they win.
ARITHMETIC = -fno-fast-math -ffp-contract=off -fno-math-errno -fno-trapping-math
LIBRARY_FLAGS = $(patsubst -I%,-isystem %,$(shell $(PKG_CONFIG) --cflags $(LIBRARIES)))
# TinyEXR comes with no file for pkg-config.
EXR_LINKS = -ltinyexr
LIBRARY_LINKS = $(shell $(PKG_CONFIG) --libs $(LIBRARIES)) $(EXR_LINKS)
SOURCE_FLAGS = -std=c11 -D_GNU_SOURCE -Isrc $(LIBRARY_FLAGS) $(CPPFLAGS)
COMPILE = $(CC) $(SOURCE_FLAGS) $(WARNINGS) $(CFLAGS) $(ARITHMETIC) -pthread -MMD -MP
LINK = @echo "link $@"; $(CC) $(CFLAGS) $(LDFLAGS) -pthread -o $@ $^ $(LIBRARY_LINKS) -lm

objects_in = $(patsubst %.c,$(BUILD)/%.o,$(sort $(wildcard $(addsuffix /*.c,$(1) $(patsubst %,%/*,$(filter src/%,$(1)))))))
EMBEDDED = $(addprefix $(BUILD)/embedded/,shaders.o dialects.o presets.o pages.o data.o)
CORE = $(call objects_in,$(filter-out src/cli,$(wildcard src/*))) $(EMBEDDED)
PROGRAM = $(BUILD)/emberbake

ifeq ($(MAKELEVEL),0)
MAKEFLAGS += -j$(shell getconf _NPROCESSORS_ONLN)
endif
MAKEFLAGS += --no-print-directory
.DELETE_ON_ERROR:
.SECONDARY:
.PHONY: all help setup demo docs pictures install uninstall dist deb clean

ifneq ($(and $(filter setup,$(MAKECMDGOALS)),$(filter-out setup,$(MAKECMDGOALS))),)
# Nothing may ask pkg-config, or compile, before `setup` has finished: the other goals get a make of their own.
LATER_GOALS = $(filter-out setup,$(MAKECMDGOALS))
.PHONY: $(LATER_GOALS) after-setup
$(LATER_GOALS): after-setup ; @:
after-setup: setup
	@$(MAKE) $(LATER_GOALS)
else

all: $(PROGRAM) ## build build/emberbake

$(PROGRAM): $(call objects_in,src/cli) $(CORE)
	$(LINK)

$(BUILD)/%.o: %.c
	@mkdir -p $(@D)
	@echo "compile $<"
	@$(COMPILE) -c $< -o $@

# Each also depends on its folder, which changes when a file is added or removed.
$(BUILD)/embedded/shaders.c: $(sort $(filter-out shaders/dialects/%,$(wildcard shaders/* shaders/*/*))) shaders
$(BUILD)/embedded/dialects.c: $(sort $(wildcard shaders/dialects/*.yaml)) shaders/dialects
$(BUILD)/embedded/presets.c: $(sort $(wildcard scenes/*.yaml)) scenes
$(BUILD)/embedded/pages.c: $(sort $(wildcard pages/*.html pages/live/*)) pages pages/live
$(BUILD)/embedded/data.c: $(sort $(wildcard data/*.yaml)) data
$(EMBEDDED:.o=.c): ci/embed
	@mkdir -p $(@D)
	@ci/embed "EMBEDDED_$$(basename $@ .c | tr a-z A-Z)" $(filter %.vert %.frag %.glsl %.yaml %.html %.css %.js %.svg,$^) > $@

$(EMBEDDED): %.o: %.c
	@$(COMPILE) -c $< -o $@

DEMO = scenes/fire.yaml --set loop=true --size 256x256 --fit
demo: $(PROGRAM) ## bake a looping fire into build/demo: frames, a sheet and a video
	$(PROGRAM) render $(DEMO) -o $(BUILD)/demo/frames
	$(PROGRAM) sheet $(DEMO) -o $(BUILD)/demo/fire.png --preview
	$(PROGRAM) video $(DEMO) -o $(BUILD)/demo/fire.mp4
	@echo "The result is in $(abspath $(BUILD)/demo): open fire.html or fire.mp4"

# Each generated file, as DOCUMENT:PATH under PREFIX.
GENERATED = man:share/man/man1/emberbake.1 bash:share/bash-completion/completions/emberbake \
	fish:share/fish/vendor_completions.d/emberbake.fish schema:share/emberbake/scene.schema.json
install: $(PROGRAM) ## install the program, its man page, completions and schema under PREFIX, within DESTDIR
	install -D -m 755 $(PROGRAM) "$(DESTDIR)$(PREFIX)/bin/emberbake"
	@for pair in $(GENERATED); do \
		$(PROGRAM) manual $${pair%%:*} > $(BUILD)/generated && \
		install -v -D -m 644 $(BUILD)/generated "$(DESTDIR)$(PREFIX)/$${pair#*:}" || exit; \
	done

uninstall: ## remove what install put there
	for pair in :bin/emberbake $(GENERATED); do rm -f "$(DESTDIR)$(PREFIX)/$${pair#*:}"; done

VERSION = $(shell sed -n 's/^.define EMBERBAKE_VERSION "\(.*\)"/\1/p' src/base/version.h)
dist: ## write the committed source to build/emberbake-VERSION.tar.gz
	@mkdir -p $(BUILD)
	git archive --prefix=emberbake-$(VERSION)/ -o $(BUILD)/emberbake-$(VERSION).tar.gz HEAD

deb: $(PROGRAM) ## write a Debian package into build/
	rm -rf $(BUILD)/package
	$(MAKE) install PREFIX=/usr DESTDIR=$(BUILD)/package/debian/emberbake
	ci/make-deb $(BUILD)/package $(VERSION) $(abspath $(BUILD))

pictures: $(PROGRAM) ## render the pictures in docs/gallery again
	ci/pictures $(PROGRAM) docs/gallery

docs: $(PROGRAM) ## print the generated pages of docs/ again
	$(PROGRAM) manual reference -o docs/reference.md
	$(PROGRAM) manual commands -o docs/commands.md

clean: ## remove build/
	rm -rf $(BUILD)

help: ## list the targets
	@sed -n 's/^\([a-z-]*\):.*## /\1\t/p' Makefile tests/tests.mk | expand -t 18

-include tests/tests.mk
-include $(shell find $(BUILD)/src $(BUILD)/tests -name '*.d' 2>/dev/null)
endif

setup: ## install the packages that building and testing need
	@ci/setup
