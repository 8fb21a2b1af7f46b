# A wheel that carries its libraries, with tools in an environment of their own.

WHEEL_TOOLS := $(BUILD)/wheel-tools
$(WHEEL_TOOLS)/.ready:
	$(call announce,VENV,$(@D))
	$(PYTHON) -m venv $(@D)
	$(call pip_install,$(@D)) auditwheel build patchelf wheel
	touch $@

.PHONY: wheel
wheel: $(WHEEL_TOOLS)/.ready ## a manylinux wheel that needs no system library, in dist/
	$(call announce,WHEEL,dist)
	$(WHEEL_TOOLS)/bin/python mk/make_wheel.py dist
