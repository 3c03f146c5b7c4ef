# `make format` rewrites the sources; `make lint` checks them, tests included. tests/cases stays as users wrote it.

LINTED = $(shell find support proxies mca validate reports pisa kernels tests examples -name '*.[ch]' \
	-not -path 'tests/cases/*')
TIDY_FLAGS = $(TEST_FLAGS) -march=icelake-server -DVARIANT=paper_baseline

.PHONY: format lint
format:
	clang-format -i $(LINTED)

lint: all
	clang-format --dry-run --Werror $(LINTED)
	printf '%s\n' $(filter %.c,$(LINTED)) | xargs -P $(shell nproc) -I{} clang-tidy --quiet {} -- $(TIDY_FLAGS) \
		-fno-caret-diagnostics
