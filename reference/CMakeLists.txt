find_package(ZLIB REQUIRED)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS src/*.c)
add_library(tpeg STATIC ${sources})
add_library(tpeg::tpeg ALIAS tpeg)
tpeg_embed(tpeg tpeg_built_in_models "${CMAKE_CURRENT_SOURCE_DIR}/models" *.tpm)
target_include_directories(tpeg
    PUBLIC "$<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>"
           "$<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>"
    PRIVATE src)
target_link_libraries(tpeg PRIVATE ZLIB::ZLIB m)

tpeg_add_tests(reference tpeg ZLIB::ZLIB)
