# `make fuzz` runs each reader under libFuzzer, ASan and UBSan, on seeds from the repository.
#   FUZZ=plan           only these of the targets below
#   FUZZ_SECONDS=600    for each target
#   FUZZ_FLAGS=-seed=1  more options for libFuzzer
# Corpora grow in build/fuzz/corpus. A finding is saved as build/fuzz/TARGET-crash-HASH, and
# `build/fuzz/fuzz_TARGET FILE`, run from the project's root, shows it again.
FUZZ ?= spec table plan gates solution tsnbench tsnkit qdj wopanet workbook messages outline
FUZZ_SECONDS ?= 60
FUZZ_CC ?= clang
FUZZ_SANITIZERS := -O1 -fsanitize=fuzzer-no-link,address,undefined -fno-sanitize-recover=all

.PHONY: fuzz

fuzz:
	@$(MAKE) --no-print-directory BUILD=build/fuzz CC='$(FUZZ_CC)' WERROR= \
	    VARIANT_FLAGS='$(FUZZ_SANITIZERS)' $(FUZZ:%=fuzz-run-%)

$(BUILD)/fuzz_%: $(BUILD)/tests/fuzz/fuzz_%.o $(BUILD)/tests/fuzz/fuzz.o $(BUILD)/libtsnc.a
	@$(LINK) -fsanitize=fuzzer -o $@ $^ $(LIBS)

fuzz-run-%: $(BUILD)/fuzz_%
	@sh tests/fuzz/seed.sh $* $(BUILD)/corpus/$*
	$< -max_total_time=$(FUZZ_SECONDS) -max_len=8192 -timeout=120 -rss_limit_mb=4096 \
	    -verbosity=0 -print_final_stats=1 -artifact_prefix=$(BUILD)/$*- $(FUZZ_FLAGS) \
	    $(BUILD)/corpus/$*
