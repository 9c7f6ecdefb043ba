#!/usr/bin/env bash
# Usage: fuzz.sh [SECONDS] [TARGET...]
# Builds the fuzzer, and runs each target (default: all) for that long (default: 600), JOBS of them
# at a time. With 0 seconds, only builds. See docs/hardening.md.
set -euo pipefail
cd "$(dirname "$0")/../.."
build=build/fuzz
work=$build/work

build_fuzzer() {
    local flags="-fsanitize=fuzzer-no-link -fno-sanitize-recover=all -gline-tables-only"
    flags+=" -fsanitize-coverage-ignorelist=$PWD/tests/fuzz/unwatched.txt"
    mkdir -p "$work"
    [ -f "$build/build.ninja" ] ||
        CC=clang meson setup "$build" -Doptimization=1 -Db_sanitize=address,undefined \
            -Db_lundef=false -Dc_args="$flags" -Deditor=disabled -Darm=disabled -Dtests=enabled \
            >"$build/setup.txt"
    ninja -C "$build" ${JOBS:+-j "$JOBS"} tests/fuzz/fuzzer fontcompiler/bobtool >&2
    BUILD_DIR=$PWD/$build PYTHONPATH=tests/support python3 -B tests/fuzz/seeds.py "$work/seeds"
}

# Prints the target's row of the table, and fails if it found anything.
fuzz() {
    local target=$1 log=$work/$1.log status=0 TIMEFORMAT='stat::times: %R %U %S' kept=()
    mkdir -p "$work/corpus/$target" "$work/finds"
    [ ! -d "tests/fuzz/finds/$target" ] || kept=("tests/fuzz/finds/$target")
    # A run frees far less than 8 MB, and a longer quarantine only costs page faults.
    export ASAN_OPTIONS=quarantine_size_mb=8:allocator_release_to_os_interval_ms=-1
    { time FUZZ_TARGET=$target G_SLICE=always-malloc UBSAN_OPTIONS=print_stacktrace=1 \
        "$build/tests/fuzz/fuzzer" -max_total_time="$seconds" -max_len=8192 -timeout=120 \
        -report_slow_units=120 -rss_limit_mb=2560 -malloc_limit_mb=600 -print_final_stats=1 -print_funcs=0 -purge_allocator_interval=-1 \
        -dict="$work/seeds/$target.dict" -artifact_prefix="$work/finds/$target-" \
        "$work/corpus/$target" "$work/seeds/$target" "${kept[@]}"; } >"$log" 2>&1 || status=1
    awk -v target="$target" -v result="$([ $status = 0 ] && echo none || echo "see $log")" '
        $3 == "cov:" { edges = $4 }
        $1 == "stat::number_of_executed_units:" { runs = $2 }
        $1 == "stat::times:" { wall = $2; cpu = $3 + $4 }
        END { printf "%-12s %7d %7d %11d %7d  %s\n", target, wall, cpu, runs, edges, result }' "$log"
    return $status
}

seconds=600
if [[ ${1:-} =~ ^[0-9]+$ ]]; then
    seconds=$1
    shift
fi
build_fuzzer
[ "$seconds" -gt 0 ] || exit 0
targets=("$@")
[ $# -gt 0 ] || mapfile -t targets < <(env -u FUZZ_TARGET "$build/tests/fuzz/fuzzer")

printf '%-12s %7s %7s %11s %7s  %s\n' target seconds CPU executions edges finds
export -f fuzz
export build work seconds
# shellcheck disable=SC2016 # the inner shell expands it
printf '%s\n' "${targets[@]}" | xargs -n 1 -P "${JOBS:-$(nproc)}" bash -c 'fuzz "$1"' fuzz || exit 1
