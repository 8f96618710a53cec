# Tests, checks and benchmarks. The Makefile includes this.

.PHONY: test quick full check-suites check-with-gl check-without-gl cli-tests slow-tests goldens drivers determinism \
	pngsuite sanitize lint bench bench-simulation source-flags warning-flags effects fuzz fuzzers browser-tests \
	audit audit-sample threads packages try-docs promises bench-presets bench-gas bench-preview bench-shortcuts bench-suite

GL_FOLDERS = tests/render tests/bake
CHECK_FOLDERS = $(filter-out tests/tools tests/fuzz $(GL_FOLDERS),$(patsubst %/,%,$(wildcard tests/*/)))
SIMULATION = $(filter-out %/png_write.o %/tiff.o %/exr.o, \
	$(call objects_in,src/base src/image src/document src/scene src/sim)) $(EMBEDDED)
TOOLS = $(BUILD)/tests/tools
PYTEST = EMBERBAKE=$(abspath $(PROGRAM)) $(PYTHON) -B -m pytest -q -p no:cacheprovider
PYTEST_PARALLEL = $(PYTEST) -n auto --maxprocesses 8
# These are small, and run the same code and shaders as the gallery does.
SMALL_SCENES = scenes/features scenes/examples
CLI_MARKERS = not slow
GOLDEN_SCENES = scenes
DATA ?= ../shared/data

$(BUILD)/tests/%.o: CPPFLAGS += -Itests
# The first is not linked with EGL or GL, which proves that the folders above render/ need neither.
$(BUILD)/tests/check: LIBRARY_LINKS = $(shell $(PKG_CONFIG) --libs check $(filter-out egl glesv2,$(LIBRARIES))) \
	$(EXR_LINKS)
$(BUILD)/tests/check: $(call objects_in,tests $(CHECK_FOLDERS) $(addprefix src/,base image document scene sim glsl draw)) $(EMBEDDED)
	$(LINK)

$(BUILD)/tests/check-render: LIBRARY_LINKS = $(shell $(PKG_CONFIG) --libs check $(LIBRARIES)) $(EXR_LINKS)
$(BUILD)/tests/check-render: $(call objects_in,tests $(GL_FOLDERS)) $(CORE)
	$(LINK)

$(addprefix $(TOOLS)/,state_hash png_pixels bench_simulation): %: %.o $(SIMULATION)
	$(LINK)

$(addprefix $(TOOLS)/,bench_drawing bench_shortcuts): %: %.o $(CORE)
	$(LINK)

test: cli-tests check-suites goldens ## run the Check suites, the command-line tests and the goldens

quick: ## run a broad choice of those, in about a minute
	$(MAKE) CLI_MARKERS=quick GOLDEN_SCENES='$(SMALL_SCENES)' cli-tests check-without-gl goldens

full: ## run what CI leaves out: all of sanitize, drivers, promises and lint, and the whole audit
	$(MAKE) FULL=1 sanitize drivers promises lint audit

check-suites: check-with-gl check-without-gl

check-with-gl: $(BUILD)/tests/check-render
	$<

check-without-gl: $(BUILD)/tests/check
	$<

cli-tests: $(PROGRAM)
	$(PYTEST_PARALLEL) -m '$(CLI_MARKERS)' tests/cli

slow-tests: $(PROGRAM) ## run the command-line tests that `test` leaves out
	$(PYTEST_PARALLEL) -m slow tests/cli

goldens: $(PROGRAM)
	$(PROGRAM) test $(GOLDEN_SCENES) --quiet --report $(BUILD)/report

promises: $(PROGRAM) ## check that each release's scenes, goldens and scripts still work
	FULL=$(FULL) $(PYTEST_PARALLEL) --timeout 1200 tests/promises

DRIVER_SCENES = $(if $(FULL),scenes,$(SMALL_SCENES))
# The gas presets are slow at their own size, and the feature scenes use the same shaders.
ES2_SCENES = $(SMALL_SCENES) $(if $(FULL),$(shell grep -L '^gas:' scenes/*.yaml))

# softpipe does not clear new textures, and MALLOC_PERTURB_ has the C library fill them with bytes that are NaN as half
# floats. The shader cache does not know that the processor's features were overridden, so SSE2 has one of its own.
drivers: $(PROGRAM) ## run the goldens on softpipe and SSE2-only llvmpipe, and render on a true ES 2.0 context
	MALLOC_PERTURB_=1 GALLIUM_DRIVER=softpipe $(PROGRAM) test $(DRIVER_SCENES) --quiet --report $(BUILD)/report-softpipe
	GALLIUM_OVERRIDE_CPU_CAPS=sse2 MESA_SHADER_CACHE_DIR=$(abspath $(BUILD))/sse2-cache \
		$(PROGRAM) test $(DRIVER_SCENES) --quiet --report $(BUILD)/report-sse2
	MESA_GLES_VERSION_OVERRIDE=2.0 $(PROGRAM) render $(ES2_SCENES) --size 96x96 --frames 30 --range 29 \
		-o $(BUILD)/es2 --quiet

determinism: ## compare the simulation's bits across compilers, threads and ARM64
	ci/determinism

pngsuite: $(TOOLS)/png_pixels ## read PngSuite from DATA/pngsuite
	ci/pngsuite $< $(DATA)/pngsuite

# Starting a process is most of the cost here, so the command-line tests are those most likely to give a report.
SANITIZED_TESTS = $(if $(FULL),CLI_MARKERS=,GOLDEN_SCENES='$(SMALL_SCENES)' CLI_MARKERS='(quick or refusal or files) and not slow')
SANITIZERS = -O1 -g1 -fsanitize=address,undefined,float-cast-overflow -fno-sanitize-recover=all
# LeakSanitizer can crash on the thread-local storage of a driver loaded at run time, unless it stops tracking that.
sanitize: export ASAN_OPTIONS = intercept_tls_get_addr=0
sanitize: ## run the tests under AddressSanitizer and UndefinedBehaviorSanitizer
	$(MAKE) BUILD=$(BUILD)/sanitize CFLAGS='$(SANITIZERS)' $(SANITIZED_TESTS) test

threads: ## run our threads under ThreadSanitizer
	$(MAKE) BUILD=$(BUILD)/threads CFLAGS='-O1 -g1 -fsanitize=thread' all
	ci/threads $(BUILD)/threads/emberbake

try-docs: $(PROGRAM) ## run the examples of the README and docs/ from an empty folder
	ci/try-docs $<

packages: dist deb ## build from the tarball, and run the program from the package
	+ci/packages $(BUILD) $(VERSION)

# How far clang-tidy's analyser follows the paths through one function. The larger number is its own default.
ANALYZER_STEPS ?= $(if $(FULL),225000,15000)
lint: $(BUILD)/npm/installed ## run the linters, and the compilers with warnings as errors
	+ANALYZER_STEPS=$(ANALYZER_STEPS) NODE_PATH=$(abspath $(BUILD)/npm/node_modules) ci/lint

source-flags:
	@echo $(SOURCE_FLAGS)

warning-flags:
	@echo $(WARNINGS)

bench: $(PROGRAM) $(TOOLS)/bench_drawing ## measure the simulation, the whole pipeline by stage, how both grow, and the presets
	$(MAKE) bench-simulation
	ci/bench $^
	$(MAKE) bench-presets
	$(MAKE) bench-gas

bench-presets: $(PROGRAM)
	ci/bench-presets $<

bench-gas: $(PROGRAM)
	ci/bench-gas $<

bench-preview: $(PROGRAM) ## measure the preview from a save to its picture, and its memory; it needs `ci/setup browser`
	ci/bench-preview $<

bench-suite: $(PROGRAM) ## measure a suite of 100 small shaders, and of 1,000
	ci/bench-suite $<

bench-shortcuts: $(TOOLS)/bench_shortcuts ## measure what each of the renderer's shortcuts gains, alone
	ci/bench-shortcuts $<

bench-simulation: $(TOOLS)/bench_simulation
	@for count in 1e5 1e6 1e7; do $< $$count || exit; done

effects: $(PROGRAM) ## draw every effect under DATA/effects, into build/effects.png
	ci/effects $< $(DATA)/effects $(BUILD)/effects.png

# `make fuzz-scene` runs one target. `libgdx` and `designer` are tests/fuzz/effect.c with different seeds.
FUZZ_SECONDS ?= 600
FUZZ_TARGETS = $(filter-out effect,$(basename $(notdir $(wildcard tests/fuzz/*.c)))) libgdx designer
FUZZ = $(BUILD)/fuzz
fuzz: $(addprefix fuzz-,$(FUZZ_TARGETS)) ## run each libFuzzer target for FUZZ_SECONDS

fuzzers: $(PROGRAM)
	$(MAKE) BUILD=$(FUZZ) CC=clang CFLAGS='$(SANITIZERS) -fsanitize=fuzzer-no-link' \
		$(patsubst %.c,$(FUZZ)/%,$(wildcard tests/fuzz/*.c))
	EMBERBAKE=$(PROGRAM) $(PYTHON) -B tests/fuzz/seeds.py $(FUZZ)/corpus

$(patsubst %.c,$(BUILD)/%,$(wildcard tests/fuzz/*.c)): %: %.o $(CORE)
	$(LINK) -fsanitize=fuzzer

$(addprefix fuzz-,$(FUZZ_TARGETS)): fuzz-%: fuzzers
	@$(FUZZ)/tests/fuzz/$(if $(filter libgdx designer,$*),effect,$*) -max_total_time=$(FUZZ_SECONDS) -timeout=20 \
		-max_len=8192 -artifact_prefix=$(FUZZ)/$*- $(FUZZ)/corpus/$* 2> $(FUZZ)/$*.log || { tail -40 $(FUZZ)/$*.log; exit 1; }
	@echo "fuzz-$*: $$(tail -1 $(FUZZ)/$*.log)"

$(BUILD)/npm/installed: tests/browser/package.json
	install -D -m 644 $< $(@D)/package.json
	cd $(@D) && npm install --ignore-scripts --no-audit --no-fund
	touch $@

browser-tests: $(PROGRAM) $(BUILD)/npm/installed ## load sheets, effects and reports in real engines, in Chromium
	NODE_MODULES=$(abspath $(BUILD)/npm/node_modules) $(PYTEST) -rP tests/browser

audit: $(PROGRAM) ## mutate every shader, or those that ONLY names, and fail on a survivor that is not a known one
	ci/audit $< $(patsubst %,--only '%',$(ONLY))

audit-sample: $(PROGRAM)
	ci/audit $< --sample 80 --sample-seed 1
