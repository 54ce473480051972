# Programs that look after the corpus. They are not installed.
add_library(fuzz_elements STATIC elements.c)
target_link_libraries(fuzz_elements PUBLIC tpegcheck_core)
foreach(tool grow_corpus model_coverage mutant_census)
    add_executable(${tool} ${tool}.c)
    target_link_libraries(${tool} PRIVATE fuzz_elements)
endforeach()

if(TPEG_BUILD_TESTS)
    tpeg_register_test(corpus.reaches_every_element model_coverage "${PROJECT_SOURCE_DIR}/corpus")
endif()
