# Builds reas. `make help` lists the targets; each file in mk/ holds one group of them.

version_part = $(shell sed -n 's/^.define REAS_VERSION_$(1) //p' include/reas/base.h)
VERSION := $(call version_part,MAJOR).$(call version_part,MINOR).$(call version_part,PATCH)
SONAME := libreas.so.1

BUILD ?= build
CFLAGS ?= -O2 -g
PKG_CONFIG ?= pkg-config
PYTHON ?= python3
VENV ?= $(BUILD)/venv
VENV_READY := $(VENV)/.ready

# GSL's own CBLAS is slow, and would take the place of OpenBLAS's.
PACKAGES := openblas lapacke gsl jansson
PACKAGE_QUERY = $(PKG_CONFIG) --define-variable=GSL_CBLAS_LIB=-lopenblas
DEPENDENCY_CFLAGS = $(patsubst -I%,-isystem %,$(shell $(PACKAGE_QUERY) --cflags $(PACKAGES)))
DEPENDENCY_LIBS = $(shell $(PACKAGE_QUERY) --libs $(PACKAGES)) -lm -pthread

WARNINGS := -Wall -Wextra -Wpedantic -Wshadow -Wstrict-prototypes -Wmissing-prototypes -Wvla \
	-Wformat=2 $(if $(WERROR),-Werror)
# Without contraction a written angle is the same on every processor.
PUBLIC_CFLAGS = -std=c11 -D_XOPEN_SOURCE=700 -ffp-contract=off -Iinclude $(WARNINGS)
INTERNAL_CFLAGS = $(PUBLIC_CFLAGS) -Ilibreas -pthread $(DEPENDENCY_CFLAGS)

SOURCES := $(sort $(shell find libreas -name '*.c'))
OBJECTS = $(SOURCES:%.c=$(BUILD)/%.o)
STATIC := $(BUILD)/libreas.a
SHARED := $(BUILD)/libreas.so.$(VERSION)

# A recipe starts with $(call announce,VERB), for one short line. V=1 shows the commands instead.
ifneq ($(V),1)
.SILENT:
MAKEFLAGS += --no-print-directory
SILENT := $(findstring s,$(firstword -$(MAKEFLAGS)))
announce = $(if $(SILENT),,printf '  %-7s %s\n' $(1) '$(or $(2),$@)')
endif

.PHONY: all clean help
all: $(STATIC) $(SHARED) ## the shared and the static library

include $(sort $(wildcard mk/*.mk))

COMPILE = $(CC) $(INTERNAL_CFLAGS) -fPIC -fvisibility=hidden $(CPPFLAGS) $(CFLAGS) -MMD -MP

$(BUILD)/%.o: %.c
	$(call announce,CC,$<)
	mkdir -p $(@D)
	$(COMPILE) -c $< -o $@

$(STATIC): $(OBJECTS)
	$(call announce,AR)
	$(RM) $@
	$(AR) rcs $@ $^

$(SHARED): $(OBJECTS) libreas/libreas.map
	$(call announce,LINK)
	$(CC) -shared $(CFLAGS) $(LDFLAGS) -Wl,-soname,$(SONAME) -Wl,--as-needed \
		-Wl,--version-script=libreas/libreas.map $(OBJECTS) $(DEPENDENCY_LIBS) -o $@
	ln -sf $(@F) $(BUILD)/$(SONAME)
	ln -sf $(SONAME) $(BUILD)/libreas.so

clean: ## remove everything that was built
	$(RM) -r $(BUILD)

help: ## this list; with V=1 any target shows its commands
	sed -n 's/^\([a-z0-9-]*\):.*## /\1\t/p' Makefile mk/*.mk | expand -t 18

-include $(shell find $(BUILD)/libreas $(BUILD)/tests -name '*.d' 2>/dev/null)
