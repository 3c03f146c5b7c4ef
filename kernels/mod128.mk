# The mod128 library. Only a back end's own file is compiled for its instructions, so one binary runs anywhere.

MOD128_SOURCES := $(wildcard kernels/mod128/*.c kernels/mod128/backends/*.c)
MOD128_FLAGS = -std=gnu11 -D_GNU_SOURCE -DPISA_NO_MARK -I$(BUILD)/include -fPIC -fvisibility=hidden -fno-stack-protector -pthread
# Arithmetic in doubles relies on each rounding, whatever CFLAGS says.
EXACT_DOUBLES := -mfma -fno-fast-math
backend_avx2 := -mavx2 $(EXACT_DOUBLES)
backend_avx512 := -mavx512f -mavx512dq $(EXACT_DOUBLES)
backend_ifma := $(backend_avx512) -mavx512ifma -mavx512vbmi2
LIBRARIES := $(addprefix $(BUILD)/lib/,libmod128.a libmod128.so.1)

# $(call mod128_objects,NAME,FLAGS) defines one more build of the objects, and lists them in NAME.
define mod128_objects
$(1) := $$(MOD128_SOURCES:kernels/mod128/%.c=$$(BUILD)/obj/$(1)/%.o)
$$($(1)): $$(BUILD)/obj/$(1)/%.o: kernels/mod128/%.c | $$(GENERATED) $$(HEADERS)
	@mkdir -p $$(@D)
	$$(CC) $$(MOD128_FLAGS) $$(WARNINGS) $$(CPPFLAGS) $$(CFLAGS) $$($$(*F)) $(2) -MMD -MP -c -o $$@ $$<
endef
$(eval $(call mod128_objects,mod128,))

all: $(LIBRARIES) $(BUILD)/lib/libmod128.so

$(BUILD)/lib/libmod128.a: $(mod128)
	@mkdir -p $(@D)
	rm -f $@ && $(AR) rcs $@ $^

$(BUILD)/lib/libmod128.so.1: $(mod128)
	@mkdir -p $(@D)
	$(CC) $(CFLAGS) $(LDFLAGS) -shared -pthread -Wl,-soname,$(@F) -o $@ $^

$(BUILD)/lib/libmod128.so: $(BUILD)/lib/libmod128.so.1
	ln -sf $(<F) $@
