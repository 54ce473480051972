include(cmake/TpegFuzz.cmake)

function(tpeg_add_fuzz_library name kind)
    add_library(tpeg_${name} ${kind} ${ARGN})
    add_library(tpeg::${name} ALIAS tpeg_${name})
    set_target_properties(tpeg_${name} PROPERTIES EXPORT_NAME ${name})
endfunction()

file(GLOB sources CONFIGURE_DEPENDS src/*.c)
tpeg_add_fuzz_library(mutator STATIC ${sources})
target_include_directories(tpeg_mutator PUBLIC
    "$<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>")
target_link_libraries(tpeg_mutator PUBLIC tpeg)

tpeg_add_fuzz_library(fuzz STATIC
    engines/entry.c engines/libfuzzer.c engines/registry.c engines/whole_file.c)
target_link_libraries(tpeg_fuzz PUBLIC tpeg_mutator)

tpeg_add_fuzz_library(replay STATIC engines/replay.c)
target_link_libraries(tpeg_replay PUBLIC tpeg_fuzz)

# afl-fuzz loads this into its own process, so it is of use only from a build with no sanitizer.
tpeg_add_fuzz_library(afl MODULE engines/afl.c)
target_link_libraries(tpeg_afl PRIVATE tpeg_fuzz)
target_link_options(tpeg_afl PRIVATE LINKER:--exclude-libs=ALL)

tpeg_add_tests(fuzz tpeg_fuzz)
