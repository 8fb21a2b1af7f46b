# Installing, under DESTDIR if that is set.

PREFIX ?= /usr/local
LIBDIR ?= $(PREFIX)/lib
INCLUDEDIR ?= $(PREFIX)/include

# These go into reas.pc and the run path, so they must be absolute. zsh and sh leave the ~ of
# PREFIX=~/.local as it is.
with_home = $(if $(filter ~ ~/%,$(firstword $(1))),$(patsubst ~%,$(HOME)%,$(1)),$(1))
from_root = $(if $(filter-out /%,$(firstword $(1))),$(CURDIR)/$(1),$(1))
$(foreach place,PREFIX LIBDIR INCLUDEDIR, \
	$(eval override $(place) := $$(call from_root,$$(call with_home,$$($(place))))))

HEADERS := $(wildcard include/reas/*.h include/reas/*.hpp)
CPP_HEADERS := $(wildcard include/reas/cpp/*.hpp)
CMAKE_FILES := reasConfig.cmake reasConfigVersion.cmake
STAGED_LIBDIR = $(DESTDIR)$(LIBDIR)
STAGED_HEADERS = $(DESTDIR)$(INCLUDEDIR)/reas

# Spelled out, and not by Requires.private, which would bring GSL's own CBLAS back.
# OpenBLAS is asked for apart and last, so that its Fortran run time comes after it.
static_libs = $(shell $(PACKAGE_QUERY) --static --libs $(1))
STATIC_LIBS = $(call static_libs,gsl jansson) $(call static_libs,openblas) $(QUADMATH) $(SYSTEM_LIBS) -lm -pthread
# libgfortran needs it where there is one, and OpenBLAS does not say so.
QUADMATH = $(if $(filter /%,$(shell $(CC) -print-file-name=libquadmath.a)),-lquadmath)
FILL_IN = sed -e 's|@PREFIX@|$(PREFIX)|' -e 's|@LIBDIR@|$(LIBDIR)|' \
	-e 's|@INCLUDEDIR@|$(INCLUDEDIR)|' -e 's|@VERSION@|$(VERSION)|' -e 's|@LOADED_NAME@|$(LOADED_NAME)|' \
	-e 's|@LIBS@|$(DEPENDENCY_LIBS)|' -e 's|@STATIC_LIBS@|$(STATIC_LIBS)|' \
	-e 's|@SHARED_NAME@|$(SHARED_NAME)|' -e 's|@RUN_PATH@|$(call run_paths,$(LIBDIR))|'

.PHONY: install uninstall
install: all ## install the libraries, headers, reas.pc and CMake files under PREFIX
	$(call announce,INSTALL,$(DESTDIR)$(PREFIX))
	install -d '$(STAGED_HEADERS)/cpp' '$(STAGED_LIBDIR)/pkgconfig' '$(STAGED_LIBDIR)/cmake/reas'
	install -m 644 $(HEADERS) '$(STAGED_HEADERS)'
	install -m 644 $(CPP_HEADERS) '$(STAGED_HEADERS)/cpp'
	install -m 644 $(STATIC) $(SHARED) '$(STAGED_LIBDIR)'
	ln -sf $(notdir $(SHARED)) '$(STAGED_LIBDIR)/$(SONAME)'
	ln -sf $(SONAME) '$(STAGED_LIBDIR)/$(LINK_NAME)'
	for file in reas.pc $(CMAKE_FILES); do $(FILL_IN) pkgconfig/$$file.in > $(BUILD)/$$file; done
	install -m 644 $(BUILD)/reas.pc '$(STAGED_LIBDIR)/pkgconfig'
	install -m 644 $(CMAKE_FILES:%=$(BUILD)/%) '$(STAGED_LIBDIR)/cmake/reas'

uninstall: ## remove what `install` put there
	$(RM) $(foreach file,$(patsubst include/reas/%,%,$(HEADERS) $(CPP_HEADERS)),'$(STAGED_HEADERS)/$(file)')
	$(RM) $(foreach file,$(notdir $(STATIC) $(SHARED)) $(SONAME) $(LINK_NAME) pkgconfig/reas.pc \
		$(CMAKE_FILES:%=cmake/reas/%),'$(STAGED_LIBDIR)/$(file)')
	-rmdir '$(STAGED_HEADERS)/cpp' '$(STAGED_HEADERS)' '$(STAGED_LIBDIR)/cmake/reas'
