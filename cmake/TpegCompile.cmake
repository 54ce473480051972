# Compiler settings for every target of this project, and the search for system libraries.
# The settings are scoped to our directories, so an enclosing project never sees them.

set(CMAKE_C_STANDARD 17)
set(CMAKE_C_STANDARD_REQUIRED ON)
set(CMAKE_C_EXTENSIONS OFF)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)

add_compile_definitions(_GNU_SOURCE _FILE_OFFSET_BITS=64 TPEG_VERSION="${PROJECT_VERSION}")
add_compile_options(-Wall -Wextra -Wconversion -Wshadow -Wstrict-prototypes)
if(TPEG_WERROR)
    add_compile_options(-Werror)
endif()

if(PROJECT_IS_TOP_LEVEL)
    set(CMAKE_RUNTIME_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}/bin")
    set(CMAKE_LIBRARY_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}/lib")
    set(CMAKE_ARCHIVE_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}/lib")
    find_program(TPEG_CCACHE ccache)
    if(TPEG_CCACHE AND NOT DEFINED CMAKE_C_COMPILER_LAUNCHER)
        set(CMAKE_C_COMPILER_LAUNCHER "${TPEG_CCACHE}")
    endif()
endif()

# Defines the target system::NAME, or stops and names the Debian package that is missing.
function(tpeg_require_library name header package)
    find_path(TPEG_${name}_INCLUDE_DIR "${header}")
    find_library(TPEG_${name}_LIBRARY "${name}")
    if(NOT TPEG_${name}_INCLUDE_DIR OR NOT TPEG_${name}_LIBRARY)
        message(FATAL_ERROR "The ${name} library is missing. On Debian or Ubuntu, install ${package}.")
    endif()
    add_library(system::${name} UNKNOWN IMPORTED)
    set_target_properties(system::${name} PROPERTIES
        IMPORTED_LOCATION "${TPEG_${name}_LIBRARY}"
        INTERFACE_INCLUDE_DIRECTORIES "${TPEG_${name}_INCLUDE_DIR}")
endfunction()
