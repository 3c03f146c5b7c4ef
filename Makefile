# make          build build/pisa; installs nothing, and names what is missing
# make demo     install missing packages, build, and project the NTT
# make test     install missing packages, build, and run the tests; `make test-slow` runs the slow ones
# make paper    the whole evaluation, into build/paper/report.html
# make backtests  real instructions in programs from Debian, projected as if they did not exist
# make peers    mod128 beside HEXL, OpenFHE, NTL and FLINT; kernels/peers/run lists its settings
# make install  into PREFIX, under DESTDIR; also `make uninstall` and `make deb`

PREFIX ?= /usr/local
BUILD ?= build
CFLAGS ?= -O2 -g
VERSION := $(shell sed -n 's/^\#define PISA_VERSION "\(.*\)"/\1/p' pisa/results/outcome.h)

WARNINGS := -Wall -Wextra -Wshadow -Wconversion -Wstrict-prototypes -Wmissing-prototypes -Wformat=2 -Wundef \
	-Wno-missing-field-initializers $(if $(WERROR),-Werror)
PACKAGES := glib-2.0 jansson yaml-0.1 libelf
package_flags = $(patsubst -I%,-isystem %,$(shell pkg-config --cflags $(1) 2>/dev/null))
package_libs = $(shell pkg-config --libs $(1) 2>/dev/null)
SOURCE_FLAGS := -std=gnu11 -D_GNU_SOURCE -I. -Ipisa/include $(call package_flags,$(PACKAGES)) \
	-DGLIB_VERSION_MIN_REQUIRED=GLIB_VERSION_2_72 -DGLIB_VERSION_MAX_ALLOWED=GLIB_VERSION_2_72
# A shared uchardet would load a C++ library into the runner, ahead of the one that a user's code brings.
LIBS := $(call package_libs,$(PACKAGES)) -lZydis -l:libuchardet.a -l:libstdc++.a -lm -ldl

SOURCES := $(sort $(shell find base proxies mca validate reports pisa -name '*.c' -not -path 'validate/workloads/*' \
	-not -path 'validate/backtests/*' -not -path 'pisa/runtime/program/*'))
OBJECTS := $(SOURCES:%.c=$(BUILD)/obj/%.o) $(addprefix $(BUILD)/obj/base/x86/emit/,stubs.o clock.o)

# The build folder is laid out like a prefix, so that pisa finds its files the same way in both.
SHARE := $(BUILD)/share/pisa
EXTENSIONS := $(patsubst proxies/%,$(SHARE)/extensions/%,$(wildcard proxies/*.yaml))
BUNDLED := $(addprefix $(SHARE)/,$(shell find kernels examples validate/pairs validate/workloads -type f \
	-not -name "*.mk" -not -path "kernels/mod128/*.c" -not -path "kernels/include/*" -not -path "kernels/peers/*"))
INCLUDES := pisa/include proxies/include kernels/include
HEADERS := $(addprefix $(BUILD)/include/,$(shell find $(INCLUDES) -name '*.h' | cut -d/ -f3-))
DESCRIPTIONS := $(wildcard proxies/*.yaml validate/pairs/*.yaml)
GENERATED := $(patsubst %.yaml,$(BUILD)/include/pisa/%.h,$(notdir $(DESCRIPTIONS)))

.PHONY: all demo test test-slow paper prerequisites clean
.DELETE_ON_ERROR:
.SUFFIXES:
all: $(BUILD)/pisa $(EXTENSIONS) $(BUNDLED) $(HEADERS) $(GENERATED)

prerequisites:
	@CC="$(CC)" scripts/packages check build

$(BUILD)/pisa: $(OBJECTS)
	$(CC) $(CFLAGS) $(LDFLAGS) -o $@ $^ $(LIBS)

$(BUILD)/obj/%.o: %.c | prerequisites
	@mkdir -p $(@D)
	$(CC) $(SOURCE_FLAGS) $(WARNINGS) $(CPPFLAGS) $(CFLAGS) -fno-fast-math -MMD -MP -c -o $@ $<

$(BUILD)/obj/%.o: %.S | prerequisites
	@mkdir -p $(@D)
	$(CC) -I. -MMD -MP -c -o $@ $<

$(SHARE)/extensions/%: proxies/%
	@install -D -m 644 $< $@
$(SHARE)/%: %
	@install -D -m 644 $< $@
vpath pisa/%.h $(INCLUDES)
$(BUILD)/include/pisa/%.h: pisa/%.h
	@install -D -m 644 $< $@

vpath %.yaml proxies validate/pairs
$(GENERATED): $(BUILD)/include/pisa/%.h: %.yaml $(BUILD)/pisa
	@mkdir -p $(@D)
	$(BUILD)/pisa isa $< --header > $@

# A second make starts after the packages are there, since pkg-config is asked as this file is read.
AGAIN = $(MAKE) --no-print-directory -s $(if $(findstring -j,$(MAKEFLAGS)),,-j$(shell nproc))

HAS_AVX512 = $(if $(findstring avx512f,$(PISA_DISABLE)),,$(shell grep -m1 -ow avx512dq /proc/cpuinfo))

demo:
	@scripts/packages install build run
	@$(AGAIN) all
	$(BUILD)/pisa project kernels/ntt.c $(LANES)

test:
	@scripts/packages install build run test
	@$(AGAIN) all $(BUILD)/run-tests
	CK_EXCLUDE_TAGS=slow $(BUILD)/run-tests

test-slow:
	@scripts/packages install build run test
	@$(AGAIN) all $(BUILD)/run-tests $(BUILD)/run-checked
	$(BUILD)/run-checked
	@grep -q avx512_vbmi2 /proc/cpuinfo || { $(AGAIN) $(BUILD)/run-portable && $(BUILD)/run-portable; }
	CK_INCLUDE_TAGS=slow $(BUILD)/run-tests

# The whole evaluation, in one report. Run it on a quiet machine.
PAPER := $(BUILD)/paper
LANES = $(if $(HAS_AVX512),,-- -DLANES_AVX2)
paper:
	@scripts/packages install build run
	@$(AGAIN) all
	$(BUILD)/pisa bench --size 2^10,2^12,2^14,2^16,2^18 -o $(PAPER)/bench
	$(BUILD)/pisa project kernels/ntt.c --size 2^10..2^18 -o $(PAPER)/ntt $(LANES)
	$(BUILD)/pisa explore kernels/ntt.c -o $(PAPER)/features $(LANES)
	$(BUILD)/pisa explore kernels/ntt.c --instruction vpmulq --latency 5,10,20,40 --throughput 0.5,1,2,4,8,16 -o $(PAPER)/designs $(LANES)
	$(BUILD)/pisa validate -o $(PAPER)/validation
	$(BUILD)/pisa mca kernels/blas.c --kernel add_paper --mcpu icelake-server -o $(PAPER)/ports >/dev/null
	$(BUILD)/pisa sol $(PAPER)/ntt --preset epyc-9965 --against examples/moma-h100.csv -o $(PAPER)/bound >/dev/null
	$(BUILD)/pisa report --paper -o $(PAPER) $(addprefix $(PAPER)/,bench ntt features designs validation ports bound) >/dev/null
	@echo "The report is $(PAPER)/report.html"

clean:
	rm -rf $(BUILD)

include pisa/runtime/runtime.mk kernels/mod128.mk kernels/peers/peers.mk validate/backtests/backtests.mk scripts/packaging/install.mk scripts/lint.mk tests/tests.mk
-include $(shell find $(BUILD)/obj -name '*.d' 2>/dev/null)
