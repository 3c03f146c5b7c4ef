# `make format` rewrites the sources; `make lint` checks them, tests included. tests/cases stays as users wrote it.
# The adapters and drivers for other libraries are only formatted, since those libraries may be missing.

LINTED = $(shell find base proxies mca validate reports pisa kernels tests examples \( -name '*.[ch]' -o -name '*.cpp' \) \
	-not -path 'tests/cases/*')
TIDY_FLAGS = $(TEST_FLAGS) -I$(BUILD)/lint -march=sapphirerapids -DVARIANT=paper_baseline

.PHONY: format lint
format:
	clang-format -i $(LINTED)

lint: all
	mkdir -p $(BUILD)/lint/pisa
	for each in examples/*/*.yaml tests/secret/*.yaml kernels/*.yaml; do \
		$(BUILD)/pisa isa $$each --header > $(BUILD)/lint/pisa/$$(basename $$each .yaml).h || exit; done
	scripts/layers $(OBJECTS) $(mod128)
	clang-format --dry-run --Werror $(LINTED)
	printf '%s\n' $(filter-out kernels/peers/flint.c %/driver.c,$(filter %.c,$(LINTED))) | xargs -P $(shell nproc) -I{} clang-tidy --quiet {} -- $(TIDY_FLAGS) \
		-fno-caret-diagnostics
