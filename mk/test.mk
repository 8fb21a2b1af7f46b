# The C tests: one Check runner, with a suite for each folder of tests/.

TEST_FOLDERS := tests
TEST_SOURCES := $(sort $(wildcard tests/support/*.c) $(shell find $(TEST_FOLDERS) -name 'test_*.c'))
TEST_RUNNER := $(BUILD)/tests/run
TEST_CFLAGS = -Itests $(shell $(PKG_CONFIG) --cflags check)
TEST_LIBS = $(shell $(PKG_CONFIG) --libs check)

$(BUILD)/tests/%.o: INTERNAL_CFLAGS += $(TEST_CFLAGS)

$(TEST_RUNNER): $(TEST_SOURCES:%.c=$(BUILD)/%.o) $(STATIC)
	$(call announce,LINK)
	$(CC) $(CFLAGS) $(LDFLAGS) $^ $(TEST_LIBS) $(DEPENDENCY_LIBS) -o $@

# A locale with a decimal comma, if its source is installed.
TEST_LOCALES := $(BUILD)/locales
COMMA_LOCALE := $(if $(wildcard /usr/share/i18n/locales/de_DE),$(TEST_LOCALES)/de_DE.UTF-8)
$(TEST_LOCALES)/de_DE.UTF-8:
	$(call announce,GEN)
	mkdir -p $(@D)
	localedef -i de_DE -f UTF-8 $@

.PHONY: test test-c
test: test-c ## the tests of every language
test-c: $(TEST_RUNNER) $(COMMA_LOCALE) ## the C tests; CK_RUN_SUITE=twirl runs one folder
	LOCPATH=$(TEST_LOCALES) $(EMULATOR) $(TEST_RUNNER)
