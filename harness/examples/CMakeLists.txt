# The C adapter. This folder also builds alone, against an installed libtpeg.
cmake_minimum_required(VERSION 3.21)
project(example_adapter LANGUAGES C)

if(NOT TARGET tpeg::tpeg)
    find_package(tpeg REQUIRED)
endif()
find_path(JANSSON_INCLUDE_DIR jansson.h REQUIRED)
find_library(JANSSON_LIBRARY jansson REQUIRED)

add_executable(example-adapter adapter.c decoder.c)
target_compile_definitions(example-adapter PRIVATE _POSIX_C_SOURCE=200809L)
target_include_directories(example-adapter PRIVATE "${JANSSON_INCLUDE_DIR}")
target_link_libraries(example-adapter PRIVATE tpeg::tpeg "${JANSSON_LIBRARY}")
