# Installing. Nothing installed names the prefix, so it can be moved.

ROOT = $(DESTDIR)$(PREFIX)
EXTRAS := $(addprefix $(BUILD)/,lib/pkgconfig/pisa.pc lib/pkgconfig/mod128.pc share/man/man1/pisa.1 \
	share/bash-completion/completions/pisa $(patsubst docs/%,share/doc/pisa/%,$(wildcard docs/*)))
INSTALLED = $(patsubst $(BUILD)/%,%,$(EXTENSIONS) $(BUNDLED) $(HEADERS) $(GENERATED) $(LIBRARIES) $(RUNTIMES) $(EXTRAS))

all: $(EXTRAS)

$(BUILD)/lib/pkgconfig/%.pc: scripts/packaging/%.pc pisa/results/outcome.h
	@mkdir -p $(@D)
	sed 's/@VERSION@/$(VERSION)/' $< > $@
$(BUILD)/share/man/man1/pisa.1: scripts/packaging/pisa.1
	@install -D -m 644 $< $@
$(BUILD)/share/bash-completion/completions/pisa: scripts/packaging/completion.bash
	@install -D -m 644 $< $@
$(BUILD)/share/doc/pisa/%: docs/%
	@install -D -m 644 $< $@

.PHONY: install uninstall deb
install: all
	install -D -m 755 $(BUILD)/pisa "$(ROOT)/bin/pisa"
	@for file in $(INSTALLED); do install -D -m 644 $(BUILD)/$$file "$(ROOT)/$$file" || exit; done
	ln -sf libmod128.so.1 "$(ROOT)/lib/libmod128.so"

uninstall:
	@for file in bin/pisa lib/libmod128.so $(INSTALLED); do rm -f "$(ROOT)/$$file"; done
	@for folder in share/pisa share/doc/pisa include/pisa lib/pisa; do \
		[ ! -d "$(ROOT)/$$folder" ] || find "$(ROOT)/$$folder" -type d -empty -delete; done

deb: all
	@scripts/packages install deb
	rm -rf $(BUILD)/deb
	@$(MAKE) --no-print-directory -s install DESTDIR=$(BUILD)/deb/debian/pisa PREFIX=/usr
	scripts/packaging/make-deb $(BUILD)/deb $(VERSION)
