#!/bin/sh
# Installs from the tarball and from a git clone, deletes the source, and uses what is left.
# Argument: the version.
set -u
package=predprey-$1
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
trap 'exit 1' INT TERM
# shellcheck source=tests/end_to_end/lib.sh
. tests/end_to_end/lib.sh
unset MAKEFLAGS MAKELEVEL MFLAGS BUILD OUT PAPER PREFIX DESTDIR PREDPREY_HOME

check "CITATION.cff has this version" grep -qx "version: $1" CITATION.cff

same_tarball() (
    make dist OUT="$scratch/first" && cd "$scratch" && tar -xzf "first/$package.tar.gz" &&
        find "$package" -exec touch {} + && umask 077 && make -C "$package" dist OUT="$scratch/second" &&
        cmp "first/$package.tar.gz" "second/$package.tar.gz"
)
check "the tarball has the same bytes when made again from itself" same_tarball

# reproduces_from PREFIX
reproduces_from() (
    cd "$(mktemp -d "$scratch/any folder.XXXXXX")" && PATH="$1/bin:$PATH" && predprey reproduce &&
        [ -s out/report.html ] && lacks "commit: unknown" out/provenance.txt
)

staged="$scratch/stage dir"
from_tarball() {
    make -j2 -C "$scratch/$package" install DESTDIR="$staged" PREFIX=/opt/pp && rm -rf "${scratch:?}/$package" &&
        grep -qx 'prefix=/opt/pp' "$staged/opt/pp/lib/pkgconfig/predprey.pc" &&
        (cd "$scratch" && "$staged/opt/pp/bin/predprey" analyse competition | grep -q 'Two attractors coexist') &&
        reproduces_from "$staged/opt/pp"
}
check "installed from the tarball, under DESTDIR" from_tarball

prefix=$scratch/prefix
# A source without history, such as the tarball, gets a repository made for it.
clone_into() (
    [ ! -e .git ] || exec git clone -q . "$1"
    mkdir "$scratch/origin" && cd "$scratch/origin" && tar -xzf "../first/$package.tar.gz" --strip-components=1 &&
        git init -q && git add -A && git -c user.name=test -c user.email=test commit -qm Source && git clone -q . "$1"
)
from_clone() {
    clone_into "$scratch/clone" && make -j2 -C "$scratch/clone" install PREFIX="$prefix" &&
        rm -rf "$scratch/clone" && (cd "$scratch" && each_paper_alone "$prefix/bin/predprey") &&
        lacks "commit: unknown" "$scratch/alone/provenance.txt"
}
check "installed from a git clone, each paper alone" from_clone

# Only gnuplot and pandoc are on the PATH.
without_compiler() (
    mkdir "$scratch/tools" && ln -s "$(command -v gnuplot)" "$(command -v pandoc)" "$scratch/tools" && cd "$scratch" &&
        env PATH="$scratch/tools" "$prefix/bin/predprey" new paper &&
        env PATH="$scratch/tools" "$prefix/bin/predprey" reproduce paper --out paper/out && grep -q '<img' paper/out/report.html &&
        env PATH="$scratch/tools" "$prefix/bin/predprey" run paper/model.ode/branch tau=0:3 r=1:2:3 --out chart
)
check "model files need no compiler" without_compiler

flags() { PKG_CONFIG_PATH=$prefix/lib/pkgconfig pkg-config "$@" predprey; }
# shellcheck disable=SC2046 # pkg-config prints several words
{
    own_model() (
        cd "$scratch" || exit 1
        for example in "$prefix"/share/predprey/core/examples/*.c; do
            cc "$example" $(flags --cflags --libs) -o example && ./example || exit 1
        done
    )
    headers_stand_alone() {
        for header in "$prefix"/include/predprey/*.h; do
            echo "#include <predprey/${header##*/}>" |
                cc -std=c11 -Wall -Werror $(flags --cflags) -fsyntax-only -x c - || return 1
        done
    }
    links_from_cxx() {
        {
            for header in "$prefix"/include/predprey/*.h; do echo "#include <predprey/${header##*/}>"; done
            echo 'int main() { pp_initialise(); return pp_estimate_from_pair(2.5, 2).error != 0.5; }'
        } | c++ -Wall -Werror $(flags --cflags) -x c++ - -x none $(flags --libs) -o "$scratch/cxx" && "$scratch/cxx" &&
            grep -L 'extern "C"' "$prefix"/include/predprey/*.h | while read -r header; do
                ! grep ';$' "$header" || exit 1 # such a header may only include others
            done
    }
    headers_go_together() {
        for header in "$prefix"/include/predprey/*.h; do echo "#include <predprey/${header##*/}>"; done |
            cc -std=c11 -Wall -Werror $(flags --cflags) -fsyntax-only -x c -
    }
}
check "a user's model builds against the library" own_model
check "each header compiles by itself" headers_stand_alone
check "all headers compile in one file" headers_go_together
check "they serve C++ too" links_from_cxx
check "the man page is valid" mandoc -T lint -W warning "$prefix/share/man/man1/predprey.1"

uninstalls() {
    echo mine >"$prefix/share/predprey/mine" && make uninstall PREFIX="$prefix" &&
        make uninstall DESTDIR="$staged" PREFIX=/opt/pp &&
        [ "$(find "$prefix" "$staged" -type f)" = "$prefix/share/predprey/mine" ]
}
check "uninstall removes its files and no others" uninstalls
finish release
