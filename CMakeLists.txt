cmake_minimum_required(VERSION 3.21)
project(tpegcheck
    VERSION 0.1.0
    DESCRIPTION "Conformance and fuzz harness for TPEG decoders and encoders"
    LANGUAGES C)

# Inside another project (FetchContent, add_subdirectory) only the libraries are built by default.
option(TPEG_BUILD_HARNESS "Build the tpegcheck command" ${PROJECT_IS_TOP_LEVEL})
option(TPEG_BUILD_TESTS "Build the tests" ${PROJECT_IS_TOP_LEVEL})
option(TPEG_INSTALL "Add install rules and the Debian package" ${PROJECT_IS_TOP_LEVEL})
option(TPEG_WERROR "Treat warnings as errors" OFF)

list(APPEND CMAKE_MODULE_PATH "${PROJECT_SOURCE_DIR}/cmake")
include(GNUInstallDirs)
include(TpegCompile)
include(TpegEmbed)
include(TpegTests)
set(TPEG_INSTALL_CMAKEDIR "${CMAKE_INSTALL_LIBDIR}/cmake/tpeg")

add_subdirectory(reference)
add_subdirectory(fuzz)
if(TPEG_BUILD_HARNESS)
    tpeg_require_library(jansson jansson.h libjansson-dev)
    tpeg_require_library(nettle nettle/sha2.h nettle-dev)
    add_subdirectory(base)
    add_subdirectory(reports)
    add_subdirectory(harness)
    add_subdirectory(fuzz/targets)
    add_subdirectory(fuzz/tools)
    foreach(part vectors scripts)
        tpeg_add_tests(${part} tpegcheck_core)
    endforeach()
    # The benchmark builds these itself. Here they meet the compiler's warnings and the linter.
    if(TPEG_BUILD_TESTS)
        add_library(bench_programs OBJECT
            scripts/bench.d/mutation/client.c scripts/bench.d/mutation/pki_decoder.c)
    endif()
endif()
if(TPEG_INSTALL)
    include(TpegInstall)
endif()
