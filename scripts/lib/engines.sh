# shellcheck shell=bash
# Building for libFuzzer and AFL++, and running them. Source build.sh first.
# A run takes a folder that holds the program as `fuzzer`, and leaves `log` and its findings there.
# shellcheck disable=SC2154 # root and build_packages are from build.sh

# build_fuzzers ENGINE TARGET...
build_fuzzers() {
    local engine=$1 packages=("${build_packages[@]}" clang libclang-rt-dev llvm)
    shift
    [[ $engine != afl ]] || packages+=(afl++)
    need_packages "${packages[@]}"
    configure_preset "$engine"
    build_preset "$engine" "$@"
    if [[ $engine == afl ]]; then
        build_release tpeg_afl
    fi
}

findings() {
    find "$1" -type f \( -path "$1/findings/*" -o -path "$1/afl/default/crashes/id*" \
        -o -path "$1/afl/default/hangs/id*" \) | sort
}

executions() {
    if [[ -f $1/afl/default/fuzzer_stats ]]; then
        sed -n 's/^execs_done *: //p' "$1/afl/default/fuzzer_stats"
    else
        sed -n 's/^stat::number_of_executed_units: //p' "$1/log"
    fi
}

# An engine that ends badly and has found nothing did not run.
check_run() {
    [[ -z $(findings "$1") ]] || return 0
    tail -n 20 "$1/log" >&2
    say "the engine failed; the log is $1/log"
    exit 2
}

# run_libfuzzer WORK SEEDS SECONDS MODE [OPTION...]
# The mutator is linked in or not, so MODE says nothing. Earlier findings are tried again first.
run_libfuzzer() {
    local work=$1 seeds=$2 options=("-max_total_time=$3" "${@:5}")
    [[ ! -f $seeds.dict ]] || options+=("-dict=$seeds.dict")
    mkdir -p "$work/inputs" "$work/findings"
    find "$work/findings" -type f -exec mv -t "$work/inputs" {} +
    "$work/fuzzer" "$work/inputs" "$seeds" "-artifact_prefix=$work/findings/" -max_len=4096 \
        -timeout=10 -report_slow_units=11 -entropic_scale_per_exec_time=1 -print_final_stats=1 \
        -print_funcs=0 "${options[@]}" >"$work/log" 2>&1 || check_run "$work"
}

# run_afl WORK SEEDS SECONDS mutator|plain [OPTION...]
run_afl() {
    local work=$1 seeds=$2 options=(-V "$3" "${@:5}") file
    local settings=(AFL_NO_UI=1 AFL_SKIP_CPUFREQ=1 AFL_NO_AFFINITY=1 AFL_FAST_CAL=1
        AFL_I_DONT_CARE_ABOUT_MISSING_CRASHES=1)
    [[ $4 == plain ]] || settings+=(AFL_CUSTOM_MUTATOR_ONLY=1
        "AFL_CUSTOM_MUTATOR_LIBRARY=$root/build/release/lib/libtpeg_afl.so")
    [[ ! -f $seeds.dict ]] || options+=(-x "$seeds.dict")
    gather_afl_inputs "$work" "$seeds"
    # AFL++ passes over an input that crashes from the start, with only a warning.
    if ! find "$work/inputs" -type f -exec "$work/fuzzer" {} + >"$work/log" 2>&1; then
        for file in "$work"/inputs/*; do
            "$work/fuzzer" "$file" &>/dev/null || cp "$file" "$work/findings/"
        done
        check_run "$work"
        return
    fi
    env "${settings[@]}" afl-fuzz -i "$work/inputs" -o "$work/afl" -t 10000 -G 4096 "${options[@]}" \
        -- "$work/fuzzer" >"$work/log" 2>&1 || check_run "$work"
}

# The seeds, with the queue and the findings of the run before, each under its digest.
gather_afl_inputs() {
    local work=$1 digest file
    mkdir -p "$work/inputs" "$work/findings"
    cp -u "$2"/* "$work/inputs/"
    while read -r digest file; do
        mv "$file" "$work/inputs/$digest"
    done < <(find "$work" -type f \( -path "$work/findings/*" -o -path "$work/afl/default/*/id:*" \) \
        ! -name '*,orig:*' ! -path '*/.state/*' -exec sha1sum {} +)
    rm -rf "$work/afl"
}
