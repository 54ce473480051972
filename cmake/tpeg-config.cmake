# find_package(tpeg) gives tpeg::tpeg (static), tpeg::shared and the command tpeg::tpegcheck,
# with the fuzzing libraries and their helper functions.
include(CMakeFindDependencyMacro)
# A project that enables no language wants only the command, and could not find a library.
if(CMAKE_C_COMPILER_LOADED OR CMAKE_CXX_COMPILER_LOADED)
    find_dependency(ZLIB)
endif()
include("${CMAKE_CURRENT_LIST_DIR}/tpeg-targets.cmake")

file(GLOB tpeg_helpers "${CMAKE_CURRENT_LIST_DIR}/helpers/*.cmake")
foreach(tpeg_helper IN LISTS tpeg_helpers)
    include("${tpeg_helper}")
endforeach()
unset(tpeg_helpers)
