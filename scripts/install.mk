# Installing. Nothing installed names the prefix, so it can be moved.

ROOT = $(DESTDIR)$(PREFIX)
INSTALLED = $(patsubst $(BUILD)/%,%,$(EXTENSIONS) $(BUNDLED) $(HEADERS) $(GENERATED))

.PHONY: install
install: all
	install -D -m 755 $(BUILD)/pisa "$(ROOT)/bin/pisa"
	@for file in $(INSTALLED); do install -D -m 644 $(BUILD)/$$file "$(ROOT)/$$file" || exit; done
