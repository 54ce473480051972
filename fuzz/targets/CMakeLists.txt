# Our own targets. With an engine they are fuzzers; in any other build they replay the corpus.
add_library(fuzz_invariants STATIC invariant.c feedback.c)
target_link_libraries(fuzz_invariants PUBLIC tpeg_fuzz)

# An external engine is C++, and is linked with the flags that come with it.
if(TPEG_FUZZ_ENGINE STREQUAL "external")
    enable_language(CXX)
endif()

if(TPEG_FUZZ_ENGINE)
    # Only the parsers are instrumented, which is a small part of the command.
    set(harness "${PROJECT_SOURCE_DIR}/harness/src")
    file(GLOB sources CONFIGURE_DEPENDS
        ${harness}/carriers/*.c ${harness}/form/*.c ${harness}/layout/*.c
        ${harness}/subject/crash.c ${harness}/subject/fault.c ${harness}/subject/protocol.c
        ${harness}/subject/reference.c ${harness}/subject/reply_json.c ${harness}/subject/trace*.c)
    add_library(fuzz_parsers STATIC ${sources})
    target_include_directories(fuzz_parsers PUBLIC ${harness})
    find_package(ZLIB REQUIRED)
    target_link_libraries(fuzz_parsers PUBLIC tpegcheck_base tpeg ZLIB::ZLIB m)
    tpeg_instrument(tpeg tpegcheck_base fuzz_parsers)
else()
    set(TPEG_FUZZ_ENGINE replay)
    set(TPEG_FUZZ_SANITIZERS "")
    add_library(fuzz_parsers ALIAS tpegcheck_core)
endif()

# The codec compares with tables and not with constants, so tracing that would only halve the speed.
if(TPEG_FUZZ_ENGINE STREQUAL "libfuzzer")
    target_compile_options(tpeg PRIVATE -fno-sanitize-coverage=trace-cmp,indirect-calls,stack-depth)
endif()

# A target that takes streams gets the mutator, and the corpus of streams.
add_custom_target(fuzzers)
foreach(name stream skim receiver form bare values model json input)
    if(name MATCHES "stream|skim|receiver|form")
        tpeg_add_fuzzer(fuzz_${name} ${name}.c)
        set(seeds stream)
    else()
        tpeg_add_fuzzer(fuzz_${name} NO_MUTATOR ${name}.c)
        set(seeds ${name})
    endif()
    target_link_libraries(fuzz_${name} PRIVATE fuzz_invariants)
    if(name MATCHES "form|model|json|input")
        target_link_libraries(fuzz_${name} PRIVATE fuzz_parsers)
    endif()
    add_dependencies(fuzzers fuzz_${name})
    if(TPEG_BUILD_TESTS)
        tpeg_register_test(corpus.${name} fuzz_${name} "${PROJECT_SOURCE_DIR}/corpus/${seeds}")
    endif()
endforeach()

add_subdirectory(../example example)
