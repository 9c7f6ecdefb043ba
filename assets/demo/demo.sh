#!/usr/bin/env bash
# Usage: demo.sh FOLDER. The main job, start to finish, with the bobtool and bobsim on the PATH.
set -euo pipefail
assets=$(cd "$(dirname "$0")/.." && pwd)
mkdir -p "$1"
cd "$1"
rm -rf flash

step() { printf '\n== %s\n' "$*"; }

show() {
    printf '$ %s\n' "$*"
    "$@"
}

switch_on() {
    coproc module { exec bobsim --state flash --main main --debug debug \
        --spi0 AT45DB041D --spi1 AT26DF081A; }
    simulator=$!
    trap 'kill "$simulator"' EXIT
    read -r -u "${module[0]}" _ # ready
}

switch_off() {
    trap - EXIT
    kill "$simulator"
    wait "$simulator"
}

# Usage: print FONT X Y TEXT
print() { show bobtool send --port main --font "$1" "<CSI>$2;$3x$4"; }

step "Compile two TrueType fonts, a BDF font and a picture"
show bobtool compile 'DejaVu Sans' --size 20 --chars latin1 -o latin.bf2
show bobtool compile 'WenQuanYi Zen Hei' --size 24 --chars gb2312 -o chinese.bf2
show bobtool compile "$assets/demo/segments.bdf" -o segments.bf2
show bobtool compile "$assets/reticles/mil-dot.png" --center --outline 8 -o reticle.bf2
show bobtool join latin.bf2 reticle.bf2 -o internal.bf2

step "Load them over both ports into internal flash, an AT45 and an AT26"
switch_on
show bobtool load internal.bf2 --port main
show bobtool load chinese.bf2 --port debug --device 0 --enable-device
show bobtool load segments.bf2 --port main --device 1 --enable-device

step "Switch the module off and on"
switch_off
switch_on
show bobtool status --port main

step "Print with each"
show bobtool send --port main '<CSI>2J'
print reticle 312 104 ' '
print latin 12 28 'Conscriptor'
print latin 12 54 'Höhe · Cap · Año'
print chinese 12 94 '视频字符叠加'
print chinese 12 130 '高度'
print segments 70 132 '1280.5'
print chinese 12 162 '时间'
print segments 70 164 '12:47:09'
print 8x13 12 194 'TTF BDF PNG > flash'
show bobtool screenshot --port main -o screen.png
switch_off

printf '\nThe screen is in %s\n' "$PWD/screen.png"
