# tpeg_embed(TARGET SYMBOL FOLDER PATTERN) compiles the files at or below FOLDER that match PATTERN
# into TARGET, as `const embedded_file SYMBOL[]`.
function(tpeg_embed target symbol folder pattern)
    file(GLOB_RECURSE names CONFIGURE_DEPENDS RELATIVE "${folder}" "${folder}/${pattern}")
    list(SORT names)
    list(TRANSFORM names PREPEND "${folder}/" OUTPUT_VARIABLE paths)

    # The list is a file of its own so that removing an entry also rebuilds.
    set(output "${CMAKE_CURRENT_BINARY_DIR}/${symbol}.c")
    set(listing "${CMAKE_CURRENT_BINARY_DIR}/${symbol}.list")
    set(script "${CMAKE_CURRENT_FUNCTION_LIST_DIR}/write_embedded.cmake")
    file(CONFIGURE OUTPUT "${listing}" CONTENT "@names@" @ONLY)
    add_custom_command(OUTPUT "${output}"
        COMMAND "${CMAKE_COMMAND}" "-DSYMBOL=${symbol}" "-DFOLDER=${folder}" "-DLISTING=${listing}"
                "-DOUTPUT=${output}" -P "${script}"
        DEPENDS ${paths} "${listing}" "${script}"
        COMMENT "Embedding ${symbol}"
        VERBATIM)
    target_sources(${target} PRIVATE "${output}")
    target_include_directories(${target} PRIVATE "${CMAKE_CURRENT_FUNCTION_LIST_DIR}/include")
endfunction()
