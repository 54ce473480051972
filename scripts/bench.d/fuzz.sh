#!/usr/bin/env bash
# Executions a second of the stream target under ASan, and how many mutants pass every CRC
set -euo pipefail
# shellcheck source=scripts/lib/build.sh
source "$TPEG_SOURCE_DIR/scripts/lib/build.sh"
# shellcheck source=scripts/lib/engines.sh
source "$root/scripts/lib/engines.sh"

seconds=30 target=10000 status=0
echo "| Engine | Executions in $seconds s | A second | A second of CPU time | Target |"
echo "|---|--:|--:|--:|--:|"
for engine in libfuzzer afl; do
    build_fuzzers "$engine" fuzz_stream
    mkdir "$engine"
    cp "$root/build/$engine/bin/fuzz_stream" "$engine/fuzzer"
    TIMEFORMAT='%0U + %0S'
    { time "run_$engine" "$PWD/$engine" "$root/corpus/stream" "$seconds" mutator 2>&3; } 3>&2 2>cpu
    count=$(executions "$PWD/$engine")
    [[ -z $(findings "$PWD/$engine") ]] || { say "$engine has a finding; run scripts/fuzz" && exit 1; }
    if [[ $engine == libfuzzer ]]; then
        rate=$((count / ($(cat cpu))))
        echo "| libFuzzer | $count | $((count / seconds)) | $rate | $target |"
        ((rate >= target)) || status=1
    else
        # The time of its killed children is not accounted to it.
        echo "| AFL++ | $count | $((count / seconds)) | | |"
    fi
done

echo
build_preset release mutant_census
"$root/build/release/bin/mutant_census" "$root/corpus" || status=1
exit "$status"
