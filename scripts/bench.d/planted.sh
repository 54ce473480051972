#!/usr/bin/env bash
# The time in which each engine finds the bugs of fuzz/example, with the mutator and without
set -euo pipefail
# shellcheck source=scripts/lib/build.sh
source "$TPEG_SOURCE_DIR/scripts/lib/build.sh"
# shellcheck source=scripts/lib/engines.sh
source "$root/scripts/lib/engines.sh"

limit=60
mapfile -t bugs < <(grep -ho 'planted("[^"]*")' "$root"/fuzz/example/*.c | cut -d'"' -f2 | sort)
declare -A taken=()

# crashes BUGS FILE
crashes() {
    ! PLANTED=$1 ASAN_OPTIONS=symbolize=0 "$root/build/libfuzzer/bin/planted_plain" "$2" &>/dev/null
}

# The streams of the corpus for this decoder, but for those that set off a bug as they are.
choose_seeds() {
    local file
    mkdir seeds
    cp "$root/corpus/stream.dict" seeds.dict
    for file in "$root"/corpus/stream/{frames,sni,pki}-*; do
        crashes "${bugs[*]}" "$file" || cp "$file" seeds/
    done
}

# hunt ENGINE mutator|plain: each run starts afresh, with the bugs that no earlier run has found.
hunt() {
    local program=planted_fuzzer left=("${bugs[@]}") round start elapsed found bug missed
    [[ $2 == mutator ]] || program=planted_plain
    for ((round = 1; ${#left[@]} > 0; round++)); do
        rm -rf work && mkdir work && cp "$root/build/$1/bin/$program" work/fuzzer
        start=$(date +%s%N)
        (
            export PLANTED="${left[*]}" AFL_BENCH_UNTIL_CRASH=1
            if [[ $1 == afl ]]; then
                run_afl "$PWD/work" "$PWD/seeds" "$limit" "$2" -s "$round"
            else
                ASAN_OPTIONS=symbolize=0 run_libfuzzer "$PWD/work" "$PWD/seeds" "$limit" "$2" "-seed=$round"
            fi
        )
        elapsed=$((($(date +%s%N) - start) / 100000000)) found=$(findings "$PWD/work" | sed -n 1p)
        [[ -n $found ]] || break
        missed=()
        for bug in "${left[@]}"; do
            if crashes "$bug" "$found"; then
                taken[$1 $2 $bug]="$((elapsed / 10)).$((elapsed % 10)) s"
            else
                missed+=("$bug")
            fi
        done
        ((${#missed[@]} < ${#left[@]})) || { say "a crash that no single bug explains" && exit 2; }
        left=("${missed[@]}")
    done
    say "$1, $2: ${#left[@]} of ${#bugs[@]} not found"
    [[ $2 == plain ]] || ((${#left[@]} == 0)) || status=1
}

status=0
build_fuzzers libfuzzer planted_fuzzer planted_plain
build_fuzzers afl planted_fuzzer planted_plain
choose_seeds
columns=("libfuzzer mutator" "libfuzzer plain" "afl mutator" "afl plain")
for column in "${columns[@]}"; do
    hunt "${column% *}" "${column#* }"
done
echo "| Bug | libFuzzer with the mutator | without | AFL++ with the mutator | without |"
echo "|---|--:|--:|--:|--:|"
for bug in "${bugs[@]}"; do
    printf '| %s |' "$bug"
    for column in "${columns[@]}"; do
        printf ' %s |' "${taken[$column $bug]:-not in $limit s}"
    done
    echo
done
exit "$status"
