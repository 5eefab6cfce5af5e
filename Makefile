# Short names for common tasks; docs/development.md describes them.
JOBS ?= $(shell getconf _NPROCESSORS_ONLN)
NEED := sh scripts/install-packages.sh
TOOLS := .tools/python

# The tests build the Python package from the same sources; through ccache, that compiles nothing twice.
export CCACHE_BASEDIR := $(CURDIR)
CONFIGURE = cmake -DCMAKE_CXX_COMPILER_LAUNCHER="$$(command -v ccache)" $(CMAKE_FLAGS) >/dev/null --preset

# Runs two commands at once, since the second uses only one core. Its output follows that of the first.
together = $(2) >build/second.log 2>&1 & $(1); first=$$?; wait $$!; second=$$?; cat build/second.log; exit $$((first || second))

.PHONY: all demo engines wheel test test-slow test-asan test-tsan test-aarch64 fuzz lint format bench bench-quick clean
.NOTPARALLEL:

all:
	@$(NEED) build
	@$(CONFIGURE) release
	cmake --build --preset release -j $(JOBS)

demo: all
	@$(NEED) z3
	build/halftruth examples/boiler.fz

engines:
	@$(NEED) python
	sh scripts/install-engines.sh z3 yices scip $(if $(filter 1,$(GUROBI)),gurobi)

wheel: $(TOOLS)/wheel.done
	@$(NEED) build wheel
	$(TOOLS)/bin/python scripts/build_wheel.py

test: $(TOOLS)/wheel.done $(TOOLS)/tests.done
	@$(NEED) build z3 wheel tests
	@$(MAKE) --no-print-directory engines || echo "Tests of the engines that are missing will be skipped."
	@$(CONFIGURE) test
	cmake --build --preset test -j $(JOBS) --target halftruth
	@$(call together,cmake --build --preset test -j $(JOBS),$(TOOLS)/bin/python scripts/build_wheel.py --install)
	@$(call together,ctest --preset test -j $(JOBS) -E /Slow,$(TOOLS)/bin/python -m pytest -m 'not slow')

# It needs what `make test` has built and installed.
test-slow:
	@$(call together,ctest --preset test -R /Slow,$(TOOLS)/bin/python -m pytest -m slow)

test-asan test-tsan: test-%:
	@$(NEED) build z3 tests sanitizers
	@$(CONFIGURE) $*
	cmake --build --preset $* -j $(JOBS)
	ctest --preset $* -j $(JOBS)

test-aarch64:
	@$(NEED) build z3 aarch64
	sh scripts/test-aarch64.sh $(JOBS)

FUZZ_SECONDS ?= 600
FUZZERS ?= readers checker
fuzz:
	@$(NEED) build tests sanitizers
	@$(CONFIGURE) fuzz
	cmake --build --preset fuzz -j $(JOBS)
	for name in $(FUZZERS); do \
	  mkdir -p build-fuzz/$$name && build-fuzz/tests/fuzz/$${name}_fuzzer -max_total_time=$(FUZZ_SECONDS) -timeout=20 \
	    -artifact_prefix=build-fuzz/ build-fuzz/$$name tests/fuzz/seeds/$$name || exit 1; \
	done

lint: $(TOOLS)/wheel.done $(TOOLS)/tests.done $(TOOLS)/lint.done
	@$(NEED) build wheel tests lint
	PATH="$(CURDIR)/$(TOOLS)/bin:$$PATH" sh scripts/lint.sh $(JOBS)

format: $(TOOLS)/lint.done
	@$(NEED) lint
	git ls-files -z '*.[ch]' '*.[ch]pp' | xargs -0 clang-format -i
	$(TOOLS)/bin/ruff format

bench bench-quick: all
	@$(NEED) python
	python3 bench/run.py $(if $(filter bench-quick,$@),--quick) $(ARGS)

clean:
	rm -rf build build-*/

$(TOOLS)/%.done: scripts/requirements-%.txt
	@$(NEED) python
	test -x $(TOOLS)/bin/pip || python3 -m venv $(TOOLS)
	$(TOOLS)/bin/pip install --quiet --disable-pip-version-check -r $<
	touch $@
