# shellcheck shell=bash
# What the scripts share: the checkout's root, package lists, and building a CMake preset.

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/../.." && pwd)
jobs=${CMAKE_BUILD_PARALLEL_LEVEL:-$(getconf _NPROCESSORS_ONLN)}

# shellcheck source=scripts/lib/packages.sh
source "$root/scripts/lib/packages.sh"

build_packages=(gcc libc6-dev cmake ninja-build zlib1g-dev libjansson-dev nettle-dev)
# shellcheck disable=SC2034 # for the scripts that source this file
test_packages=("${build_packages[@]}" libcmocka-dev python3)

# configure_preset PRESET [CMAKE ARGUMENT...]
# Warnings are errors only under TPEG_WERROR=ON, so that a newer compiler does not stop a user.
configure_preset() {
    local preset=$1 log
    shift
    if command -v ninja >/dev/null; then
        local -x CMAKE_GENERATOR=${CMAKE_GENERATOR:-Ninja}
    fi
    if ! log=$(cmake -S "$root" --preset "$preset" "-DTPEG_WERROR=${TPEG_WERROR:-OFF}" "$@" 2>&1); then
        printf '%s\n' "$log" >&2
        say "cannot configure the $preset build"
        exit 2
    fi
}

# build_preset PRESET [TARGET...]
# With no target, it builds what the preset names.
# Shows progress on a terminal, and elsewhere only what the compiler has to say.
build_preset() {
    local preset=$1
    shift
    local command=(env -C "$root" cmake --build --preset "$preset" --parallel "$jobs")
    (($# == 0)) || command+=(--target "$@")
    say "building in build/$preset"
    if [[ -t 2 ]]; then
        "${command[@]}" >&2 && return
    else
        (
            set -o pipefail
            "${command[@]}" 2>&1 | sed -E '/^\[ *[0-9]+(%|\/[0-9]+)\] |^ninja: no work/d' >&2
        ) && return
    fi
    say "the $preset build failed"
    exit 2
}

# build_release TARGET...
# A release build that is there already keeps its settings.
build_release() {
    [[ -f $root/build/release/CMakeCache.txt ]] || configure_preset release -DTPEG_BUILD_TESTS=OFF
    build_preset release "$@"
}
