# A decoder with planted bugs, and its fuzzer. This folder builds alone, against an installed copy:
#   CC=clang cmake -B build && cmake --build build && build/planted_fuzzer
cmake_minimum_required(VERSION 3.21)
project(planted_decoder LANGUAGES C)

if(NOT TARGET tpeg::fuzz)
    find_package(tpeg REQUIRED)
endif()

add_library(planted_decoder STATIC frames.c parking.c planted.c service.c)
tpeg_instrument(planted_decoder)

tpeg_add_fuzzer(planted_fuzzer target.c)
target_link_libraries(planted_fuzzer PRIVATE planted_decoder)

# The same with no mutator, to compare with.
tpeg_add_fuzzer(planted_plain NO_MUTATOR target.c)
target_link_libraries(planted_plain PRIVATE planted_decoder)
