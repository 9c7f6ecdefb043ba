#!/usr/bin/env bash
# Usage: threads.sh [TEST...]
# Builds everything under TSan and runs the tests that use threads. A TEST is a unit test's name, or
# a system test's file name and a part of its cases' names, as in load:several_ports.
set -euo pipefail
cd "$(dirname "$0")/../.."
build=$PWD/build/threads
tests=(compile_fonts:any_jobs compile_outputs:batch load:several_ports setup:several_modules
    document editor:truetype editor_bench:drawn_reticle)
[ $# -eq 0 ] || tests=("$@")

rm -rf "$build/reports"
mkdir -p "$build/reports"
read -ra glib < <(pkg-config --cflags glib-2.0)
gcc -c tests/threads/locks.c "${glib[@]}" -DREPORTS="\"$build/reports/race\"" -o "$build/locks.o"
wraps=$(sed -n 's/^WRAP([^,]*, \([a-z_]*\),.*/,--wrap=\1/p' tests/threads/locks.c | tr -d '\n')
[ -f "$build/build.ninja" ] ||
    meson setup "$build" -Doptimization=1 -Db_sanitize=thread -Darm=disabled -Dtests=enabled \
        -Dc_link_args="-fsanitize=thread $build/locks.o -Wl$wraps -lglib-2.0" >"$build/setup.txt"

status=0
export SOURCE_DIR=$PWD BUILD_DIR=$build PYTHONPATH=$PWD/tests/support G_SLICE=always-malloc
for test in "${tests[@]}"; do
    if [[ $test == *:* ]]; then
        programs=(fontcompiler/bobtool firmware/boards/sim/bobsim)
        [[ $test != editor* ]] || programs+=(conscriptor/conscriptor)
        command=(/usr/bin/python3 -B tests/support/tap.py "tests/system/test_${test%:*}.py" "${test#*:}")
    else
        programs=("tests/test-$test")
        command=("$build/tests/test-$test")
    fi
    # Meson does not know that they depend on locks.o.
    (cd "$build" && rm -f "${programs[@]}")
    ninja --quiet -C "$build" ${JOBS:+-j "$JOBS"} "${programs[@]}" >&2
    "${command[@]}" || status=1
done
for report in "$build"/reports/*; do
    [ ! -f "$report" ] || { cat "$report" && status=1; }
done
exit $status
