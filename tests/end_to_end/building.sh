# shellcheck shell=sh
# The make targets: missing packages, and tests that must be able to fail.
: "${tree:?}"

check "make help" ends 0 "make reproduce" make -C "$tree" help

failed_computation() {
    edit "$tree/papers/example/orbit.c" 's/= 20 \* M_PI/= M_PI/' &&
        ends 2 "example/orbit failed: no return" make -C "$tree" -j2 reproduce PAPER=example &&
        [ ! -e "$tree/out/report.html" ]
}
check "a failed computation" failed_computation

failed_assertion() {
    printf '#include "tests/check.h"\nTEST(planted)\n{\n    CHECK(1 > 2);\n}\n' >"$tree/tests/core/test_planted.c" &&
        ends 2 "1 > 2" make -C "$tree" unit ONLY=planted
}
check "a failed assertion fails the tests" failed_assertion
check "so does running no test" ends 1 "" "$tree/build/unit-tests" no-test-has-this-name

# A machine with a compiler and the libraries, but no gnuplot or pandoc; apt-get and sudo are mocks.
mkdir machine
for tool in sh tr sort xargs grep env chmod; do ln -s "$(command -v $tool)" machine/$tool; done
ln -s "$(which echo)" machine/echo
mock() { printf '#!/bin/sh\n%s\n' "$2" >"machine/$1" && chmod +x "machine/$1"; }
mock cc 'exit 0'
mock id 'echo 1000'
# shellcheck disable=SC2016 # expanded by the mock
mock sudo 'echo "sudo $*" >>sudo.log && exec "$@"'
packages() { env PATH="$PWD/machine" CC=cc INSTALL_PACKAGES="$1" sh "$tree/verification/build/packages.sh" "$2"; }

check "on an unknown system the packages are named" ends 1 "manager) gnuplot pandoc" packages yes reproduce
for advice in "brew install" "apk add" "zypper install"; do
    mock "${advice% *}" 'exit 1'
    check "elsewhere the command is printed" ends 1 "$advice gnuplot pandoc" packages yes reproduce
done
mock apt-get 'echo "no such package" && exit 100'
check "a failed installation shows the package manager's words" ends 1 "no such package" packages yes reproduce
# shellcheck disable=SC2016
mock apt-get 'echo "Unpacking" && [ "$1" = install ] || exit 0
for tool in gnuplot pandoc; do : >"$PATH/$tool" && chmod +x "$PATH/$tool"; done'
check "installing can be turned off" ends 1 "apt-get install gnuplot-nox pandoc" packages no reproduce
# shellcheck disable=SC2016
mock apt-cache '[ "$2" != clang ] || echo "Version: 14"'
check "without clang's runtime for WebAssembly, wasi-sdk is advised" ends 1 "WASM_CC=" packages no live
rm machine/apt-cache
check "a plain build needs neither" packages no all
installs_quietly() {
    : >sudo.log && packages yes reproduce >installing 2>&1 && lacks Unpacking installing &&
        grep -F "apt-get install -y -qq --no-install-recommends gnuplot-nox pandoc" sudo.log
}
check "missing packages are installed through sudo, quietly" installs_quietly
check "and then nothing is missing" packages no reproduce
