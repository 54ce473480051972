find_package(ZLIB REQUIRED)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS src/*.c)
add_library(tpeg STATIC ${sources})
add_library(tpeg::tpeg ALIAS tpeg)
tpeg_embed(tpeg tpeg_built_in_models "${CMAKE_CURRENT_SOURCE_DIR}/models" *.tpm)
target_include_directories(tpeg PRIVATE src)
set_target_properties(tpeg PROPERTIES C_VISIBILITY_PRESET hidden)
target_compile_options(tpeg PRIVATE
    -fno-semantic-interposition "-include${PROJECT_SOURCE_DIR}/cmake/include/exported.h")

# Before 1.0, each minor version has an ABI of its own.
add_library(tpeg_shared SHARED $<TARGET_OBJECTS:tpeg>)
add_library(tpeg::shared ALIAS tpeg_shared)
add_dependencies(tpeg_shared tpeg)
set_target_properties(tpeg_shared PROPERTIES
    OUTPUT_NAME tpeg
    EXPORT_NAME shared
    LINKER_LANGUAGE C
    VERSION ${PROJECT_VERSION}
    SOVERSION ${PROJECT_VERSION_MAJOR}.${PROJECT_VERSION_MINOR})

foreach(library tpeg tpeg_shared)
    target_include_directories(${library} PUBLIC
        "$<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>"
        "$<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>")
    target_link_libraries(${library} PRIVATE ZLIB::ZLIB m)
endforeach()

tpeg_add_tests(reference tpeg ZLIB::ZLIB)
