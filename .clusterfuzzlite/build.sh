#!/usr/bin/env bash
# Builds the fuzz targets for ClusterFuzzLite. CMake takes $CC, $CFLAGS, $CXX and $CXXFLAGS from the
# environment, and tpeg_add_fuzzer takes $LIB_FUZZING_ENGINE.
set -euo pipefail
: "${OUT:?is the folder for the fuzzers}" "${LIB_FUZZING_ENGINE:?is the engine to link}"
root=$(cd "$(dirname "$0")/.." && pwd)
build=$(mktemp -d "${WORK:-${TMPDIR:-/tmp}}/tpegcheck.XXXXXX")
trap 'rm -rf "$build"' EXIT
mkdir -p "$OUT"
out=$(realpath "$OUT")

# The fuzzers run in another image, which lacks Jansson and Nettle.
static=()
for library in jansson nettle; do
    static+=("-DTPEG_${library}_LIBRARY=$("${CC:-cc}" "-print-file-name=lib$library.a")")
done
cmake -S "$root" -B "$build" -DTPEG_FUZZ_ENGINE=external -DTPEG_BUILD_TESTS=OFF -DTPEG_INSTALL=OFF \
    "${static[@]}"
cmake --build "$build" --parallel "$(nproc)" --target fuzzers

for fuzzer in "$build"/bin/fuzz_*; do
    name=${fuzzer##*/}
    seeds=$root/corpus/${name#fuzz_}
    [[ -d $seeds ]] || seeds=$root/corpus/stream
    cp "$fuzzer" "$out/"
    [[ ! -f $seeds.dict ]] || cp "$seeds.dict" "$out/$name.dict"
    (cd "$seeds" && cmake -E tar cf "$out/${name}_seed_corpus.zip" --format=zip -- *)
done
