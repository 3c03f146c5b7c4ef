# The tests link pisa's own objects, and also drive the built command.

TEST_FLAGS = $(SOURCE_FLAGS) -I$(BUILD)/include $(call package_flags,check)
TEST_OBJECTS := $(patsubst %.c,$(BUILD)/obj/%.o,$(wildcard tests/*.c tests/*/test_*.c) tests/variants/doubles.c)
$(BUILD)/obj/tests/variants/doubles.o: TEST_FLAGS += $(backend_avx2)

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

LINK_TESTS = $(CC) $(CFLAGS) $(LDFLAGS) -pthread -o $@ $^ $(LIBS) $(call package_libs,check) -lgmp

$(BUILD)/run-tests: $(TEST_OBJECTS) $(filter-out %/pisa/cli/main.o,$(OBJECTS)) $(BUILD)/lib/libmod128.a
	$(LINK_TESTS)

# The library's tests again, on the build that asserts its bounds.
$(eval $(call mod128_objects,mod128_checked,-DMOD128_CHECK -O1))
HARNESS := $(addprefix $(BUILD)/obj/tests/,harness.o oracle.o scheduler.o) \
	$(filter $(BUILD)/obj/base/support/% $(BUILD)/obj/base/x86/%,$(OBJECTS))
$(BUILD)/run-checked: $(HARNESS) $(BUILD)/obj/tests/kernels/test_mod128.o $(mod128_checked)
	$(LINK_TESTS)

# And with AVX-512 as plain C, so that a CPU without it tests every back end.
$(eval $(call mod128_objects,mod128_portable,-DMOD128_CHECK -O1 -mno-avx512f $$(portable_$$(*F))))
portable_backend_avx512 := -include pisa/detail/portable.h -Wno-psabi
portable_backend_ifma := $(portable_backend_avx512)
portable_ring := '-D__builtin_cpu_supports(feature)=1'
$(BUILD)/obj/tests/test_mod128_portable.o: tests/kernels/test_mod128.c | $(GENERATED) $(HEADERS)
	@mkdir -p $(@D)
	$(CC) $(TEST_FLAGS) -Wall $(CFLAGS) -DIN_PLAIN_C -MMD -MP -c -o $@ $<
$(BUILD)/run-portable: $(HARNESS) $(BUILD)/obj/tests/test_mod128_portable.o $(mod128_portable)
	$(LINK_TESTS)

# The library, the command and its runner under the address, leak, undefined-behaviour and thread sanitizers.
# A finding exits with a status of its own, which no test expects. Up to gcc 13, the leak check guesses where a loaded
# library's thread-local data lies, and crashes when a block's address misleads it: intercept_tls_get_addr=0 stops that.
SANITIZED = $(AGAIN) BUILD=$(BUILD)/$(1) CFLAGS="-O1 -g1 -fsanitize=$(2) -fno-sanitize-recover=all"
.PHONY: sanitize
sanitize:
	@$(call SANITIZED,asan,address$(comma)undefined) all $(BUILD)/asan/run-checked $(BUILD)/asan/run-tests
	$(BUILD)/asan/run-checked
	ASAN_OPTIONS=exitcode=99:intercept_tls_get_addr=0 UBSAN_OPTIONS=exitcode=99 G_SLICE=always-malloc \
		FUZZ_ROUNDS=1500 CK_EXCLUDE_TAGS=slow $(BUILD)/asan/run-tests
	@$(call SANITIZED,tsan,thread) $(BUILD)/tsan/run-checked
	CK_RUN_CASE=a_batch_on_threads_equals_single_transforms setarch -R $(BUILD)/tsan/run-checked
comma := ,
