# Install rules, the files by which other projects find libtpeg, and the Debian package.
include(CMakePackageConfigHelpers)
set(data_dir "${CMAKE_INSTALL_DATADIR}/tpegcheck")

install(TARGETS tpeg tpeg_shared EXPORT tpeg)
install(TARGETS tpeg_mutator tpeg_fuzz tpeg_replay tpeg_afl EXPORT tpeg
    LIBRARY DESTINATION "${CMAKE_INSTALL_LIBDIR}")
install(DIRECTORY reference/include/ fuzz/include/ TYPE INCLUDE)
install(FILES fuzz/cmake/TpegFuzz.cmake DESTINATION "${TPEG_INSTALL_CMAKEDIR}/helpers")
install(DIRECTORY corpus/stream DESTINATION "${data_dir}/corpus")
install(FILES corpus/stream.dict DESTINATION "${data_dir}/corpus")
install(DIRECTORY reference/models vectors DESTINATION "${data_dir}"
    FILES_MATCHING PATTERN *.tpm PATTERN *.json PATTERN *.md PATTERN tests EXCLUDE)

# The pages keep their places relative to each other, so that their links still lead somewhere.
install(DIRECTORY docs TYPE DOC)
install(FILES README.md CONTRIBUTING.md LICENSE TYPE DOC OPTIONAL)
install(DIRECTORY harness/examples DESTINATION "${CMAKE_INSTALL_DOCDIR}/harness"
    USE_SOURCE_PERMISSIONS OPTIONAL PATTERN __pycache__ EXCLUDE)
install(DIRECTORY fuzz/example DESTINATION "${CMAKE_INSTALL_DOCDIR}/fuzz" PATTERN build EXCLUDE)

if(TPEG_BUILD_HARNESS)
    install(TARGETS tpegcheck EXPORT tpeg)
    file(GLOB_RECURSE schemas CONFIGURE_DEPENDS
        docs/*.schema.json harness/*.schema.json reports/*.schema.json)
    install(FILES ${schemas} DESTINATION "${data_dir}/schemas")
endif()

# The command prints these two itself, so it has to run on the machine that builds it.
if(TPEG_BUILD_HARNESS AND (NOT CMAKE_CROSSCOMPILING OR CMAKE_CROSSCOMPILING_EMULATOR))
    add_custom_command(OUTPUT tpegcheck.1 tpegcheck.bash
        COMMAND tpegcheck --man-page > tpegcheck.1
        COMMAND tpegcheck --bash-completion > tpegcheck.bash
        DEPENDS tpegcheck
        VERBATIM)
    add_custom_target(tpegcheck_manual ALL DEPENDS tpegcheck.1 tpegcheck.bash)
    install(FILES "${PROJECT_BINARY_DIR}/tpegcheck.1" DESTINATION "${CMAKE_INSTALL_MANDIR}/man1")
    install(FILES "${PROJECT_BINARY_DIR}/tpegcheck.bash" RENAME tpegcheck
        DESTINATION "${CMAKE_INSTALL_DATADIR}/bash-completion/completions")
endif()

install(EXPORT tpeg NAMESPACE tpeg:: FILE tpeg-targets.cmake DESTINATION "${TPEG_INSTALL_CMAKEDIR}")
write_basic_package_version_file(tpeg-config-version.cmake COMPATIBILITY SameMinorVersion)
install(FILES cmake/tpeg-config.cmake "${PROJECT_BINARY_DIR}/tpeg-config-version.cmake"
    DESTINATION "${TPEG_INSTALL_CMAKEDIR}")

# Paths are relative to the .pc file, because the prefix may still change at install time.
file(RELATIVE_PATH headers_from_pc
    "${CMAKE_INSTALL_FULL_LIBDIR}/pkgconfig" "${CMAKE_INSTALL_FULL_INCLUDEDIR}")
configure_file(cmake/tpeg.pc.in tpeg.pc @ONLY)
install(FILES "${PROJECT_BINARY_DIR}/tpeg.pc" DESTINATION "${CMAKE_INSTALL_LIBDIR}/pkgconfig")

if(PROJECT_IS_TOP_LEVEL)
    set(CPACK_GENERATOR DEB)
    set(CPACK_PACKAGE_CONTACT "The tpegcheck project")
    set(CPACK_PACKAGE_DESCRIPTION "\
The tpegcheck command tests TPEG decoders and streams against the standards.
libtpeg, the reference decoder and encoder beneath it, comes with its headers.")
    set(CPACK_STRIP_FILES ON)
    set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
    set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
    set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS ON)
    set(CPACK_DEBIAN_PACKAGE_RECOMMENDS zlib1g-dev)
    include(CPack)
endif()
