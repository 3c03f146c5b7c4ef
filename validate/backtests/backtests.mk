# Real instructions in real programs, projected as if they did not exist. NAMES=... chooses among them.

.PHONY: backtests
backtests:
	@$(AGAIN) all
	@BUILD="$(BUILD)" CC="$(CC)" CXX="$(CXX)" MAKEFLAGS= validate/backtests/run $(NAMES)
