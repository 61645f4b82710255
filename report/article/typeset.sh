#!/bin/sh
# Typesets what `predprey reproduce --article` wrote. Argument: its output folder.
set -eu
template=$(cd "$(dirname "$0")" && pwd)/template.tex
cd "$1"
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
rm -f article.pdf article/article.tex article/figures/*.pdf letters/*.pdf

# typeset_one MARKDOWN TEX PDF MOST_PAGES
typeset_one() {
    pandoc --from=markdown-citations-auto_identifiers --to=latex --template="$template" \
        --fail-if-warnings --output="$2" "$1"
    # Tables find their widths in the first pass.
    passes=1
    ! grep -q 'begin{longtable}' "$2" || passes='1 2'
    for _ in $passes; do
        (cd "$(dirname "$2")" && lualatex -interaction=nonstopmode -halt-on-error -no-shell-escape \
            -output-directory="$scratch" "$(basename "$2")") >"$scratch/log" 2>&1 ||
            { tail -n 20 "$scratch/log" >&2 && echo "LaTeX failed on $1." >&2 && exit 1; }
    done
    ! grep 'Overfull .vbox' "$scratch/log" >&2 || { echo "A page of $3 overflows." >&2 && exit 1; }
    pages=$(tr -d '\n' <"$scratch/log" | sed -n 's/.*Output written on [^(]*(\([0-9]*\) page.*/\1/p')
    [ "$pages" -le "$4" ] || { echo "$3 would have $pages pages; the limit is $4." >&2 && too_long=yes; }
    mv "$scratch/$(basename "$2" .tex).pdf" "$3"
    echo "$3: $pages pages"
}

mkdir -p article/figures
grep -o '](figures/[^)]*' article/article.md | cut -c 11- | while read -r name; do
    svg=$(echo "$name" | sed 's|-|/|; s|pdf$|svg|')
    rsvg-convert --format=pdf --output="article/figures/$name" "figures/$svg"
done
too_long=
typeset_one article/article.md article/article.tex article.pdf 12
for letter in letters/*.md; do
    typeset_one "$letter" "$scratch/letter.tex" "${letter%.md}.pdf" 2
done
! grep -q 'missing: ' article/article.md ||
    echo "The drafts mark what is missing from report/article/contact.txt."
[ -z "$too_long" ]
