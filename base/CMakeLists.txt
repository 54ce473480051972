# What the command and the report writers both stand on. It is not installed.
file(GLOB sources CONFIGURE_DEPENDS src/*.c)
add_library(tpegcheck_base STATIC ${sources})
target_include_directories(tpegcheck_base PUBLIC include)
target_link_libraries(tpegcheck_base PUBLIC tpeg system::jansson PRIVATE system::nettle)

tpeg_add_tests(base tpegcheck_base)
