#!/bin/sh
# Typesets FOLDER/report.html as FOLDER/report.pdf, by the print rules of report/style.css.
set -eu
out=$1
# A plain name for the browser's URL. It is not in /tmp, which a confined Chromium cannot see.
mkdir -p build
stage=$(mktemp -d build/pdf.XXXXXX)
trap 'rm -rf "$stage" "$out/report.pdf.part"' EXIT
cp "$out/report.html" "$stage/report.html"

if ! sh verification/release/chromium.sh --no-pdf-header-footer --generate-pdf-document-outline \
    --font-render-hinting=none \
    --print-to-pdf="$stage/report.pdf" "$stage/report.html" >"$stage/log" 2>&1 ||
    ! tail -c 16 "$stage/report.pdf" | grep -q '%%EOF'; then
    cat "$stage/log" >&2
    echo "Chromium made no complete PDF." >&2
    exit 1
fi
cp "$stage/report.pdf" "$out/report.pdf.part"
mv "$out/report.pdf.part" "$out/report.pdf"
echo "PDF: $out/report.pdf"
