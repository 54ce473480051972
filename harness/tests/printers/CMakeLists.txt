file(GLOB sources CONFIGURE_DEPENDS *.c)
add_executable(printer ${sources})
target_link_libraries(printer PRIVATE tpeg)
