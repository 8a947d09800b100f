# make run | test | install | dist. Each first installs what is missing.

PREFIX ?= $(HOME)/.local
VENV := .venv/bin

.PHONY: run test build python install dist benchmarks fuzz clean

run: build/build.ninja
	cmake --build --preset release --target regrid_program
	build/bin/regrid solve case39

build: build/build.ninja
	cmake --build --preset release

build/build.ninja: scripts/setup
	scripts/setup
	cmake --preset release
	touch $@

$(VENV)/pytest: pyproject.toml | build/build.ninja
	python3 -m venv .venv
	scripts/requirements.py | $(VENV)/pip install --quiet --no-compile --requirement /dev/stdin
	touch $@

# The package, from the library that is built already.
python: build $(VENV)/pytest
	$(VENV)/pip install --quiet --no-build-isolation --no-deps --force-reinstall \
	  --config-settings=cmake.define.REGRID_PREBUILT=$(CURDIR)/build \
	  --config-settings=build-dir=build/python .

test: python
	ctest --preset release --parallel $$(nproc)
	$(VENV)/pytest

install: build
	cmake --install build --prefix $(PREFIX)

dist: build $(VENV)/pytest
	scripts/dist

benchmarks: build
	cmake --build --preset release --target benchmarks

fuzz: build/build.ninja
	fuzz/run

clean:
	rm -rf build build-* dist .venv .deps
