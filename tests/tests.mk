# The tests link pisa's own objects, and also drive the built command.

TEST_FLAGS = $(SOURCE_FLAGS) -I$(BUILD)/include $(call package_flags,check)
TEST_OBJECTS := $(patsubst %.c,$(BUILD)/obj/%.o,$(wildcard tests/*.c))

# The paper's arithmetic, compiled once for each way of building it.
AVX512 := -mavx512f -mavx512dq
VARIANTS := emulate baseline other karatsuba avx2 avx2_emulate scalar
variant_emulate := $(AVX512) -DPISA_MODE=emulate
variant_baseline := $(AVX512)
variant_other := $(AVX512) -DPISA_OTHER_BASELINE=1
variant_avx2 := -mavx2 -DLANES_AVX2
variant_avx2_emulate := -mavx2 -DLANES_AVX2 -DKARATSUBA -DPISA_MODE=emulate
variant_scalar := -DLANES_SCALAR
variant_karatsuba := $(AVX512) -DKARATSUBA
VARIANT_OBJECTS := $(VARIANTS:%=$(BUILD)/obj/tests/variants/paper-%.o)
TEST_OBJECTS += $(VARIANT_OBJECTS)

$(VARIANT_OBJECTS): $(BUILD)/obj/tests/variants/paper-%.o: tests/variants/paper.c $(GENERATED) $(HEADERS)
	@mkdir -p $(@D)
	$(CC) $(TEST_FLAGS) -Wall $(CFLAGS) $(variant_$*) -DVARIANT=paper_$* -MMD -MP -c -o $@ $<

$(BUILD)/obj/tests/%.o: tests/%.c | $(GENERATED) $(HEADERS)
	@mkdir -p $(@D)
	$(CC) $(TEST_FLAGS) -Wall $(CFLAGS) -MMD -MP -c -o $@ $<

$(BUILD)/run-tests: $(TEST_OBJECTS) $(filter-out %/pisa/main.o,$(OBJECTS))
	$(CC) $(CFLAGS) $(LDFLAGS) -o $@ $^ $(LIBS) $(call package_libs,check) -lgmp
