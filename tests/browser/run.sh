#!/bin/sh
# Opens FOLDER/report.html, alone and offline, in headless Chromium. Argument: FOLDER.
set -eu
mkdir -p build
stage=$(mktemp -d build/browser.XXXXXX)
trap 'rm -rf "$stage"' EXIT
cp tests/browser/frames.html tests/browser/inspect.js "$stage"

inspect() {
    sh verification/release/chromium.sh --allow-file-access-from-files --dump-dom \
        "$stage/frames.html" 2>"$stage/log" | grep -E '^(ok|FAILED|   ) ' || cat "$stage/log"
}

# First a report with one fault of each kind, to show that each check can fail.
cat >"$stage/faults" <<'END'
<math><merror></merror></math><figure><img src="absent.svg"></figure><a href="#absent">link</a>
<div class="erratum">without a figure</div>
<div class="scroll"><div style="width:3000px">wide</div></div><p style="width:3000px">wide</p>
<style>.ledger tbody tr { display: table-row !important; }</style>
END
sed "/^<main>/r $stage/faults" "$1/report.html" >"$stage/report.html"
found=$(inspect | grep -c '^FAILED desktop' || true)
[ "$found" -eq 9 ] || { echo "Only $found of 9 planted faults were found." >&2 && exit 1; }

cp "$1/report.html" "$stage/report.html"
inspect | tee "$stage/outcome"
passed=$(grep -c '^ok' "$stage/outcome" || true)
failed=$(grep -c '^FAILED' "$stage/outcome" || true)
echo "browser: $passed passed, $failed failed"
[ "$failed" -eq 0 ] && [ "$passed" -gt 0 ]
