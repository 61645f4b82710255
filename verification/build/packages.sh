#!/bin/sh
# Finds the packages that the named make targets lack, and installs them on Debian or Ubuntu.
# With INSTALL_PACKAGES=no, or on another system, it prints the command instead and fails.
set -eu

needs_of() {
    case $1 in
    help | clean | uninstall | dist | check-citation) ;;
    format) echo clang-format ;;
    lint-js | lint-live) echo npm ;;
    lint-r) echo lintr ;;
    lint-python) echo flake8 mypy ;;
    lint) echo cc gsl csv cunit arb sundials desolve pkg-config clang-format clang-tidy shellcheck ;;
    reproduce | readme | check-readme | install) echo cc gsl csv gnuplot pandoc ;;
    test) echo cc gsl csv cunit gnuplot pandoc ;;
    unit | sanitize) echo cc gsl csv cunit ;;
    certify) echo cc gsl csv cunit arb ;;
    crosscheck) echo cc gsl csv xppaut desolve auto gfortran sundials pkg-config ;;
    bench) echo cc gsl csv gnuplot pandoc xppaut desolve auto gfortran sundials pkg-config ;;
    compilers) echo cc gsl csv gnuplot pandoc gcc clang ;;
    fuzz) echo gsl csv clang libfuzzer ;;
    pdf | browser) echo cc gsl csv gnuplot pandoc chromium fonts ;;
    live) echo cc gsl csv gnuplot pandoc npm wasm xz ;;
    check-live) echo cc gsl csv gnuplot pandoc npm wasm xz chromium firefox fonts ;;
    article) echo cc gsl csv gnuplot pandoc latex rsvg-convert ;;
    machines | machine-*) for machine in ${MACHINES:-aarch64 i386 musl}; do
        case $machine in
        aarch64) echo aarch64-linux-gnu-gcc qemu-aarch64 ;;
        i386) echo i686-linux-gnu-gcc qemu-i386 ;;
        *) echo musl-gcc ;;
        esac
    done ;;
    distcheck) echo cc gsl csv gnuplot pandoc git pkg-config mandoc g++ ;;
    *) echo cc gsl csv ;;
    esac
}

has_command() { command -v "$1" >/dev/null 2>&1; }

has_header() {
    # shellcheck disable=SC2086 # both variables hold several words
    printf '#include <%s>\n' "$1" | ${CC:-cc} ${CPPFLAGS:-} -E -x c - >/dev/null 2>&1
}

is_present() {
    case $1 in
    cc) has_header stdio.h ;;
    gsl) has_header gsl/gsl_version.h ;;
    csv) has_header csv.h ;;
    cunit) has_header CUnit/CUnit.h ;;
    arb) has_header arb.h || has_header flint/arb.h ;;
    # The other headers of SUNDIALS 7 may need MPI's flags, which pkg-config gives.
    sundials) has_header sundials/sundials_config.h ;;
    chromium) has_command "${CHROMIUM:-chromium}" || has_command chromium-browser ||
        has_command google-chrome ;;
    firefox) has_command "${FIREFOX:-firefox-esr}" || has_command firefox ;;
    # Other systems come with a font for formulas.
    fonts) ! has_command apt-get || fc-list 2>/dev/null | grep -q 'Latin Modern Math' ;;
    latex) has_command lualatex && kpsewhich luaotfload.sty unicode-math.sty lmodern.sty \
        hyph-ru.tex >/dev/null && fc-list | grep -q 'Linux Libertine O' ;;
    desolve) Rscript -e 'library(deSolve)' >/dev/null 2>&1 ;;
    lintr) Rscript -e 'library(lintr)' >/dev/null 2>&1 ;;
    auto) [ -f "${AUTO_DIR:-/usr/lib/auto-07p}/lib/main.o" ] ;;
    libfuzzer) echo 'int LLVMFuzzerTestOneInput(void) { return 0; }' |
        clang -fsanitize=fuzzer,address -x c - -o /dev/null 2>/dev/null ;;
    wasm) echo 'int main(void) { return 0; }' | ${WASM_CC:-sh report/live/make/clang.sh} \
        -x c - -o /dev/null 2>/dev/null ;;
    *) has_command "$1" ;;
    esac
}

has_package() { apt-cache show "$1" 2>/dev/null | grep -q '^Version'; }

debian_package() {
    case $1 in
    cc) echo gcc libc6-dev ;;
    gsl) echo libgsl-dev ;;
    csv) echo libcsv-dev ;;
    cunit) echo libcunit1-dev ;;
    gnuplot) echo gnuplot-nox ;;
    sundials) echo libsundials-dev ;;
    fonts) echo fontconfig fonts-lmodern fonts-dejavu-core ;;
    auto) echo auto-07p ;;
    desolve | lintr) echo "r-cran-$1" ;;
    aarch64-linux-gnu-gcc) echo gcc-aarch64-linux-gnu libc6-dev-arm64-cross ;;
    i686-linux-gnu-gcc) echo gcc-i686-linux-gnu libc6-dev-i386-cross ;;
    qemu-*) echo qemu-user ;;
    musl-gcc) echo musl-tools ;;
    latex) echo texlive-luatex texlive-latex-recommended texlive-lang-cyrillic lmodern fontconfig fonts-linuxlibertine ;;
    rsvg-convert) echo librsvg2-bin ;;
    libfuzzer) echo libclang-rt-dev ;;
    wasm) echo clang lld wasi-libc libclang-rt-dev-wasm32 ;;
    xz) echo xz-utils ;;
    firefox) if has_package firefox-esr; then echo firefox-esr; else echo firefox; fi ;;
    # FLINT 3 took Arb in, and the separate package ended with it.
    arb) if has_package libflint-arb-dev; then
        echo libflint-arb-dev
    else echo libflint-dev; fi ;;
    *) echo "$1" ;;
    esac
}

other_package() {
    case $1:$2 in
    apk:cc) echo gcc musl-dev ;;
    apk:gsl | apk:cunit | apk:sundials) echo "$2-dev" ;;
    apk:csv) echo libcsv-dev ;;
    apk:arb) echo flint-dev ;;
    *:cc) echo gcc ;;
    *:wasm) echo clang lld wasi-libc ;;
    dnf:gsl | dnf:sundials) echo "$2-devel" ;;
    dnf:csv) echo libcsv-devel ;;
    dnf:cunit) echo CUnit-devel ;;
    dnf:arb) echo flint-devel ;;
    *:csv) echo libcsv ;;
    *:arb) echo flint ;;
    *) echo "$2" ;;
    esac
}

missing() {
    for target in "$@"; do needs_of "$target"; done | tr ' ' '\n' | sort -u |
        while read -r need; do is_present "$need" || echo "$need"; done
}

names() { for need in $lacking; do "$@" "$need"; done | xargs; }

lacking=$(missing "$@")
[ -n "$lacking" ] || exit 0

if ! has_command apt-get; then
    if has_command dnf; then
        command="sudo dnf install $(names other_package dnf)"
    elif has_command pacman; then
        command="sudo pacman -S $(names other_package pacman)"
    elif has_command zypper; then
        command="sudo zypper install $(names other_package dnf)"
    elif has_command apk; then
        command="apk add $(names other_package apk)"
    elif has_command brew || [ "$(uname -s 2>/dev/null)" = Darwin ]; then
        command="brew install $(names other_package brew)"
    else
        command="(your package manager) $(names other_package other)"
    fi
    printf 'Missing packages. Install them, then run make again:\n    %s\n' "$command" >&2
    exit 1
fi

# Ubuntu 22.04 has clang, but not its runtime for WebAssembly. Empty lists have neither.
if echo "$lacking" | grep -qx wasm && has_package clang && ! has_package libclang-rt-dev-wasm32; then
    echo "This system has no package libclang-rt-dev-wasm32. Unpack wasi-sdk instead, from" >&2
    echo "github.com/WebAssembly/wasi-sdk/releases, and give make WASM_CC=ITS-FOLDER/bin/clang" >&2
    exit 1
fi

sudo=
[ "$(id -u)" -eq 0 ] || sudo=sudo
echo "Missing packages: $(names debian_package)" >&2
if [ "${INSTALL_PACKAGES:-yes}" != yes ] || { [ -n "$sudo" ] && ! has_command sudo; }; then
    printf 'Install them, then run make again:\n    sudo apt-get install %s\n' \
        "$(names debian_package)" >&2
    exit 1
fi
echo "Installing them (make INSTALL_PACKAGES=no turns this off)." >&2
# What the package manager prints is shown only if it fails.
quietly() { said=$("$@" 2>&1) || { printf '%s\n' "$said" >&2 && return 1; }; }
quietly $sudo apt-get update -qq || echo "The package lists could not be updated; trying the old ones." >&2
# shellcheck disable=SC2046 # one word a package
quietly $sudo env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends \
    $(names debian_package)

lacking=$(missing "$@")
[ -z "$lacking" ] || { echo "Still missing after the installation: $(names echo)" >&2 && exit 1; }
