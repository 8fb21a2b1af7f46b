# System packages, by their Debian names.

BUILD_PACKAGES := gcc g++ libc6-dev pkg-config libopenblas-dev libgsl-dev libjansson-dev \
	check locales python3-venv
CHECK_PACKAGES := abigail-tools clang clang-format clang-tidy libclang-rt-dev cmake doxygen gfortran git \
	gcc-aarch64-linux-gnu libc6-dev-arm64-cross libopenmpi-dev llvm openmpi-bin qemu-user valgrind

.PHONY: setup setup-checks
setup: ## install the missing system packages for building and testing
	sh mk/setup.sh $(BUILD_PACKAGES)

setup-checks: ## the same for everything that .ci/run does
	sh mk/setup.sh $(BUILD_PACKAGES) $(CHECK_PACKAGES)

# Under -j, `make setup test` would start on both at once.
ifneq ($(filter setup setup-checks,$(MAKECMDGOALS)),)
.NOTPARALLEL:
endif
