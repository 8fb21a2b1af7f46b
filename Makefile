# Builds reas. `make help` lists the targets; each file in mk/ holds one group of them.

version_part = $(shell sed -n 's/^.define REAS_VERSION_$(1) //p' include/reas/base.h)
VERSION := $(call version_part,MAJOR).$(call version_part,MINOR).$(call version_part,PATCH)
MAJOR := $(call version_part,MAJOR)

BUILD ?= build
# conda's compilers put the name of the system in both of these.
ifeq ($(BUILD),$(build_alias))
BUILD := build
endif
CFLAGS ?= -O2 -g
PKG_CONFIG ?= pkg-config
PYTHON ?= python3
VENV ?= $(BUILD)/venv
VENV_READY := $(VENV)/.ready

# The system that the compiler builds for, which need not be this one.
TARGET := $(shell $(CC) -dumpmachine)
ifneq ($(findstring darwin,$(TARGET))$(findstring macos,$(TARGET)),)
LINK_NAME := libreas.dylib
SONAME := libreas.$(MAJOR).dylib
SHARED_NAME := libreas.$(VERSION).dylib
LOADED_NAME := @rpath/$(SONAME)
# It has no versions of symbols. Those without REAS_API are hidden all the same.
SHARED_FLAGS := -dynamiclib -Wl,-install_name,$(LOADED_NAME) -Wl,-current_version,$(VERSION) \
	-Wl,-compatibility_version,$(MAJOR).0.0 -Wl,-headerpad_max_install_names
SYSTEM_CFLAGS := -D_DARWIN_C_SOURCE
SYSTEM_LIBS := -liconv
# Homebrew keeps OpenBLAS out of pkg-config's way.
BREWED_OPENBLAS := $(shell brew --prefix openblas 2> /dev/null)
PKG_CONFIG_PATH := $(PKG_CONFIG_PATH)$(BREWED_OPENBLAS:%=:%/lib/pkgconfig)
else
LINK_NAME := libreas.so
SONAME := libreas.so.$(MAJOR)
SHARED_NAME := libreas.so.$(VERSION)
LOADED_NAME := $(SONAME)
SHARED_FLAGS := -shared -Wl,-soname,$(SONAME) -Wl,--as-needed \
	-Wl,--version-script=libreas/libreas.map
endif

# GSL's own CBLAS is slow, and would take the place of OpenBLAS's.
PACKAGES := openblas gsl jansson
PACKAGE_QUERY = PKG_CONFIG_PATH='$(PKG_CONFIG_PATH)' $(PKG_CONFIG) \
	--define-variable=GSL_CBLAS_LIB=-lopenblas
# No header of OpenBLAS is used, and its flags can hold an -fopenmp that Apple's compiler refuses.
DEPENDENCY_CFLAGS = $(patsubst -I%,-isystem %,$(shell $(PACKAGE_QUERY) --cflags gsl jansson))
PACKAGE_LIBS = $(shell $(PACKAGE_QUERY) --libs $(PACKAGES))
# Libraries outside the system's folders, such as conda's, are found again by a run path.
SYSTEM_FOLDERS := /lib/% /lib64/% /usr/lib/% /usr/lib64/%
RUN_PATH := -Wl,-rpath,
run_paths = $(patsubst %/,$(RUN_PATH)%,$(filter-out $(SYSTEM_FOLDERS),$(sort $(1:%=%/))))
DEPENDENCY_LIBS = $(PACKAGE_LIBS) $(call run_paths,$(patsubst -L%,%,$(filter -L%,$(PACKAGE_LIBS)))) \
	$(SYSTEM_LIBS) -lm -pthread

WARNINGS := -Wall -Wextra -Wpedantic -Wshadow -Wstrict-prototypes -Wmissing-prototypes -Wvla \
	-Wformat=2 $(if $(WERROR),-Werror)
# Without contraction a written angle is the same on every processor.
PUBLIC_CFLAGS = -std=c11 -D_XOPEN_SOURCE=700 $(SYSTEM_CFLAGS) -ffp-contract=off -Iinclude $(WARNINGS)
INTERNAL_CFLAGS = $(PUBLIC_CFLAGS) -Ilibreas -pthread $(DEPENDENCY_CFLAGS)

SOURCES := $(sort $(shell find libreas -name '*.c'))
OBJECTS = $(SOURCES:%.c=$(BUILD)/%.o)
STATIC := $(BUILD)/libreas.a
SHARED := $(BUILD)/$(SHARED_NAME)

# A recipe starts with $(call announce,VERB), for one short line. V=1 shows the commands instead.
ifneq ($(V),1)
.SILENT:
MAKEFLAGS += --no-print-directory
SILENT := $(findstring s,$(firstword -$(MAKEFLAGS)))
announce = $(if $(SILENT),,printf '  %-7s %s\n' $(1) '$(or $(2),$@)')
endif

.PHONY: all clean help dependencies
all: $(STATIC) $(SHARED) ## the shared and the static library

dependencies:
	$(PACKAGE_QUERY) --exists $(PACKAGES) || { cat mk/dependencies.txt >&2; false; }
$(OBJECTS): | dependencies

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
	$(CC) $(CFLAGS) $(LDFLAGS) $(SHARED_FLAGS) $(OBJECTS) $(DEPENDENCY_LIBS) -o $@
	ln -sf $(@F) $(BUILD)/$(SONAME)
	ln -sf $(SONAME) $(BUILD)/$(LINK_NAME)

clean: ## remove everything that was built
	$(RM) -r $(BUILD)

help: ## this list; with V=1 any target shows its commands
	awk -F ':.*## ' '/^[a-z0-9-]*:.*## / { printf "%-17s %s\n", $$1, $$2 }' Makefile mk/*.mk

-include $(shell find $(BUILD)/libreas $(BUILD)/tests -name '*.d' 2>/dev/null)
