find_package(ZLIB REQUIRED)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS src/*.c)
add_library(tpegcheck_reports STATIC ${sources})
tpeg_embed(tpegcheck_reports embedded_templates "${CMAKE_CURRENT_SOURCE_DIR}/templates" *)
target_include_directories(tpegcheck_reports PUBLIC include PRIVATE src)
target_link_libraries(tpegcheck_reports PUBLIC tpegcheck_base system::jansson ZLIB::ZLIB m)

tpeg_add_tests(reports tpegcheck_reports)
