# Our own targets. With an engine they are fuzzers; in any other build they replay the corpus.
if(NOT TPEG_FUZZ_ENGINE)
    set(TPEG_FUZZ_ENGINE replay)
    set(TPEG_FUZZ_SANITIZERS "")
endif()

add_library(fuzz_invariants STATIC invariant.c feedback.c)
target_link_libraries(fuzz_invariants PUBLIC tpeg_fuzz)
tpeg_instrument(tpeg)
if(TPEG_FUZZ_ENGINE STREQUAL "libfuzzer")
    target_compile_options(tpeg PRIVATE -fno-sanitize-coverage=trace-cmp,indirect-calls,stack-depth)
endif()

tpeg_add_fuzzer(fuzz_stream stream.c)
target_link_libraries(fuzz_stream PRIVATE fuzz_invariants)
