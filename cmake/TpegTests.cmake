# tpeg_add_tests(PART LIBRARY...) registers what it finds below PART/tests as CTest tests PART.NAME:
# each test_NAME.c is a cmocka program, and each test_NAME.py a unittest module.
# The other C files there are support code for the programs, and PART/tests/support is on the path
# for headers and Python modules. A folder with a CMakeLists.txt of its own builds itself.

if(TPEG_BUILD_TESTS)
    enable_testing()
    tpeg_require_library(cmocka cmocka.h libcmocka-dev)
    # Only the system's interpreter sees the system's python3-* packages.
    find_program(TPEG_PYTHON python3 HINTS /usr/bin REQUIRED)
endif()

# The slow tests start first. Besides the release preset, asan runs the first two lists, and tsan
# the first.
set(tpeg_threads_tests harness.fuzz_command.py harness.set_aside.py)
set(tpeg_sanitized_tests harness.run.py harness.baseline.py harness.release.py)
set(tpeg_release-only_tests harness.proof.py harness.install.py harness.docs.py
    harness.laws.py harness.command_score.py harness.habits.py harness.shortcuts.py
    harness.conversion.py harness.levels.py harness.findings.py harness.driver.py
    harness.marks.py harness.reproducers.py harness.feeds.py
    harness.profiles.py harness.ci_examples.py harness.real_crashes.py reports.page.py)

# ThreadSanitizer cannot place its shadow memory under the wide address randomisation of newer
# kernels. A container may forbid turning that off.
if(TPEG_BUILD_TESTS AND CMAKE_C_FLAGS MATCHES "-fsanitize=thread")
    execute_process(COMMAND setarch -R true RESULT_VARIABLE refused OUTPUT_QUIET ERROR_QUIET)
    if(refused EQUAL 0)
        set(tpeg_test_launcher setarch -R)
    endif()
endif()

# As shared libraries, gcc's two runtimes cannot both write their reports to a file.
if(TPEG_BUILD_TESTS AND CMAKE_C_COMPILER_ID STREQUAL GNU AND CMAKE_C_FLAGS MATCHES "-fsanitize=address")
    add_link_options("$<$<STREQUAL:$<TARGET_PROPERTY:NAME>,tpegcheck>:-static-libasan;-static-libubsan>")
endif()

function(tpeg_register_test name)
    add_test(NAME ${name} COMMAND ${ARGN})
    set(environment
        "TPEGCHECK=${PROJECT_BINARY_DIR}/bin/tpegcheck"
        "TPEG_SOURCE_DIR=${PROJECT_SOURCE_DIR}"
        "TPEG_BUILD_DIR=${PROJECT_BINARY_DIR}"
        "PYTHONDONTWRITEBYTECODE=1")
    set_tests_properties(${name} PROPERTIES ENVIRONMENT "${environment}" SKIP_RETURN_CODE 77)
    foreach(label threads sanitized release-only)
        if(name IN_LIST tpeg_${label}_tests)
            set_tests_properties(${name} PROPERTIES LABELS "slow;${label}" COST 100 TIMEOUT 900)
        endif()
    endforeach()
endfunction()

function(tpeg_add_c_tests part)
    set(folder "${PROJECT_SOURCE_DIR}/${part}/tests")
    file(GLOB_RECURSE programs CONFIGURE_DEPENDS "${folder}/test_*.c")
    file(GLOB_RECURSE support CONFIGURE_DEPENDS "${folder}/*.c")
    list(FILTER support EXCLUDE REGEX "/test_[^/]*$")
    file(GLOB scripts CONFIGURE_DEPENDS "${folder}/*/CMakeLists.txt")
    foreach(script IN LISTS scripts)
        get_filename_component(own_folder "${script}" DIRECTORY)
        file(GLOB_RECURSE own_sources "${own_folder}/*.c")
        list(REMOVE_ITEM support ${own_sources})
        add_subdirectory("${own_folder}")
    endforeach()

    add_library(${part}_test_settings INTERFACE)
    target_link_libraries(${part}_test_settings INTERFACE ${ARGN} system::cmocka)
    target_include_directories(${part}_test_settings INTERFACE
        "${folder}" "${folder}/support"
        "${PROJECT_SOURCE_DIR}/${part}/src" "${PROJECT_SOURCE_DIR}/cmake/include")
    target_compile_definitions(${part}_test_settings INTERFACE
        TPEG_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
    set(library ${part}_test_settings)
    if(support)
        set(library ${part}_test_support)
        add_library(${library} STATIC ${support})
        target_link_libraries(${library} PUBLIC ${part}_test_settings)
    endif()

    foreach(source IN LISTS programs)
        get_filename_component(stem "${source}" NAME_WE)
        string(REGEX REPLACE "^test_" "" name "${stem}")
        add_executable(${part}_${stem} "${source}")
        target_link_libraries(${part}_${stem} PRIVATE ${library})
        tpeg_register_test(${part}.${name} ${part}_${stem})
    endforeach()
endfunction()

function(tpeg_add_python_tests part)
    file(GLOB_RECURSE modules CONFIGURE_DEPENDS "${PROJECT_SOURCE_DIR}/${part}/tests/test_*.py")
    foreach(source IN LISTS modules)
        get_filename_component(file "${source}" NAME)
        string(REGEX REPLACE "^test_" "" name "${file}")
        tpeg_register_test(${part}.${name} ${tpeg_test_launcher}
            "${TPEG_PYTHON}" "${PROJECT_SOURCE_DIR}/cmake/run_unittest.py" "${source}")
    endforeach()
endfunction()

function(tpeg_add_tests part)
    if(TPEG_BUILD_TESTS)
        tpeg_add_c_tests(${part} ${ARGN})
        tpeg_add_python_tests(${part})
    endif()
endfunction()
