# The runtime as the one object that is added to a user's executable, and again for a static one. It takes none
# of the usual flags, and shows only the functions that it stands between.

RUNTIME_SOURCES := $(wildcard pisa/runtime/*.c pisa/runtime/program/*.[cS]) base/x86/state.c \
	$(addprefix base/x86/emit/,hooks.c thread_link.c stubs.S clock.S)
RUNTIME_FLAGS = $(SOURCE_FLAGS) $(WARNINGS) -O2 -fPIE -fno-plt -fvisibility=hidden -fno-stack-protector \
	-fcf-protection=none -U_FORTIFY_SOURCE
RUNTIMES := $(BUILD)/lib/pisa/runtime.o $(BUILD)/lib/pisa/runtime-static.o

# $(call runtime_object,NAME,FLAGS). All its code is put in .text, which follows the program's own.
define runtime_object
$$(BUILD)/obj/$(1)/%.o: % | prerequisites
	@mkdir -p $$(@D)
	$$(CC) $$(RUNTIME_FLAGS) $(2) -MMD -MP -c -o $$@ $$<
$$(BUILD)/lib/pisa/$(1).o: $$(RUNTIME_SOURCES:%=$$(BUILD)/obj/$(1)/%.o)
	@mkdir -p $$(@D)
	$$(LD) -r -o $$@ $$^
	objcopy --localize-hidden --rename-section .text.unlikely=.text $$@
endef
$(eval $(call runtime_object,runtime,))
$(eval $(call runtime_object,runtime-static,-DSTATIC_PROGRAM))

all: $(RUNTIMES)
