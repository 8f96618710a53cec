# Tests, checks and benchmarks. The Makefile includes this.

.PHONY: test check-suites cli-tests goldens

CHECK_OBJECTS = $(call objects_in,tests $(filter-out tests/tools tests/fuzz,$(patsubst %/,%,$(wildcard tests/*/))))
PYTEST = EMBERBAKE=$(abspath $(PROGRAM)) $(PYTHON) -B -m pytest -q -p no:cacheprovider
GOLDEN_SCENES = scenes

$(BUILD)/tests/%.o: CPPFLAGS += -Itests
$(BUILD)/tests/check: LIBRARIES += check
$(BUILD)/tests/check: $(CHECK_OBJECTS) $(CORE)
	$(LINK)

test: check-suites cli-tests goldens ## run the Check suites, the command-line tests and the goldens

check-suites: $(BUILD)/tests/check
	$<

cli-tests: $(PROGRAM)
	$(PYTEST) tests/cli

goldens: $(PROGRAM)
	$(PROGRAM) test $(GOLDEN_SCENES) --report $(BUILD)/report
