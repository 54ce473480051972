find_package(Threads REQUIRED)
find_package(ZLIB REQUIRED)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS src/*.c)
list(REMOVE_ITEM sources "${CMAKE_CURRENT_SOURCE_DIR}/src/main.c")
add_library(tpegcheck_core STATIC ${sources})
target_include_directories(tpegcheck_core PUBLIC src)
tpeg_embed(tpegcheck_core embedded_vectors "${PROJECT_SOURCE_DIR}/vectors" *.json)
target_link_libraries(tpegcheck_core PUBLIC
    tpegcheck_reports tpegcheck_base tpeg_mutator tpeg
    Threads::Threads ZLIB::ZLIB m)

# Each src/commands/NAME.c defines command_NAME.
file(GLOB commands CONFIGURE_DEPENDS RELATIVE "${CMAKE_CURRENT_SOURCE_DIR}/src/commands"
    src/commands/*.c)
list(TRANSFORM commands REPLACE "^(.*)\\.c$" "COMMAND(\\1)")
list(JOIN commands " " commands)
configure_file(src/cli/command_list.c.in command_list.c @ONLY)
target_sources(tpegcheck_core PRIVATE "${CMAKE_CURRENT_BINARY_DIR}/command_list.c")

add_executable(tpegcheck src/main.c)
target_link_libraries(tpegcheck PRIVATE tpegcheck_core)
add_executable(tpeg::tpegcheck ALIAS tpegcheck)

if(EXISTS "${CMAKE_CURRENT_SOURCE_DIR}/examples/CMakeLists.txt")
    add_subdirectory(examples)
endif()
tpeg_add_tests(harness tpegcheck_core)
