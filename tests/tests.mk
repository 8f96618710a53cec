# Tests, checks and benchmarks. The Makefile includes this.

.PHONY: test check-suites cli-tests goldens drivers determinism pngsuite sanitize lint bench bench-simulation \
	source-flags warning-flags

CHECK_OBJECTS = $(call objects_in,tests $(filter-out tests/tools tests/fuzz,$(patsubst %/,%,$(wildcard tests/*/))))
WITHOUT_GL = $(filter-out %/embedded.o %/png_write.o,$(call objects_in,src/base src/image src/scene src/sim))
TOOLS = $(BUILD)/tests/tools
PYTEST = EMBERBAKE=$(abspath $(PROGRAM)) $(PYTHON) -B -m pytest -q -p no:cacheprovider
GOLDEN_SCENES = scenes
DATA ?= ../shared/data

$(BUILD)/tests/%.o: CPPFLAGS += -Itests
$(BUILD)/tests/check: LIBRARIES += check
$(BUILD)/tests/check: $(CHECK_OBJECTS) $(CORE)
	$(LINK)

$(addprefix $(TOOLS)/,state_hash png_pixels bench_simulation): %: %.o $(WITHOUT_GL)
	$(LINK)

test: check-suites cli-tests goldens ## run the Check suites, the command-line tests and the goldens

check-suites: $(BUILD)/tests/check
	$<

cli-tests: $(PROGRAM)
	$(PYTEST) tests/cli

goldens: $(PROGRAM)
	$(PROGRAM) test $(GOLDEN_SCENES) --quiet --report $(BUILD)/report

# The shader cache does not know that the processor's features were overridden.
drivers: $(PROGRAM) ## run the goldens on softpipe and SSE2-only llvmpipe, and render on a true ES 2.0 context
	GALLIUM_DRIVER=softpipe $(PROGRAM) test scenes --quiet --report $(BUILD)/report-softpipe
	GALLIUM_OVERRIDE_CPU_CAPS=sse2 MESA_SHADER_CACHE_DISABLE=true \
		$(PROGRAM) test scenes --quiet --report $(BUILD)/report-sse2
	MESA_GLES_VERSION_OVERRIDE=2.0 $(PROGRAM) render scenes --size 96x96 --range 29 -o $(BUILD)/es2 --quiet

determinism: ## compare the simulation's bits across compilers, threads and ARM64
	ci/determinism

pngsuite: $(TOOLS)/png_pixels ## read PngSuite from DATA/pngsuite
	ci/pngsuite $< $(DATA)/pngsuite

SANITIZERS = -O1 -g -fsanitize=address,undefined,float-cast-overflow -fno-sanitize-recover=all
sanitize: ## run the tests under AddressSanitizer and UndefinedBehaviorSanitizer
	$(MAKE) BUILD=$(BUILD)/sanitize CFLAGS='$(SANITIZERS)' GOLDEN_SCENES='scenes/features scenes/examples' test

lint: ## run the linters, and the compilers with warnings as errors
	ci/lint

source-flags:
	@echo $(SOURCE_FLAGS)

warning-flags:
	@echo $(WARNINGS)

bench: bench-simulation ## measure the simulation and the whole pipeline

bench-simulation: $(TOOLS)/bench_simulation
	@for count in 1e5 1e6 1e7; do $< $$count || exit; done
