# mod128 beside other libraries. Nothing else needs them.

.PHONY: peers
peers:
	@$(AGAIN) all $(BUILD)/peers/compare
	@BUILD="$(BUILD)" CC="$(CC)" CXX="$(CXX)" MAKEFLAGS= kernels/peers/run

$(BUILD)/peers/compare: $(addprefix kernels/peers/,main.c check.c check.h peer.h) $(BUILD)/lib/libmod128.a
	@mkdir -p $(@D)
	$(CC) $(SOURCE_FLAGS) -I$(BUILD)/include $(WARNINGS) $(CFLAGS) $(LDFLAGS) -pthread -o $@ $(filter-out %.h,$^) $(LIBS) -lgmp
