#!/bin/sh
# Makes the README's findings and codecheck.yml from a full run. Arguments: write or check, and
# the run's folder.
set -eu
action=$1 out=$2
fresh=$(mktemp -d)
trap 'rm -rf "$fresh"' EXIT

{
    sed '/^<!-- findings: /q' README.md
    sed 's|](figures/[^)]*)|](report/headline.svg)|' "$out/summary.md"
    sed -n '/^<!-- end of findings/,$p' README.md
} >"$fresh/README.md"

# The command's own list of the files that it wrote: checksum, owner, path. Files from
# `predprey run` have an owner with a slash.
{
    cat <<'END'
---
# `make reproduce` regenerates these files. `make readme` writes this list.
version: https://codecheck.org.uk/spec/config/1.0/
paper:
  title: "predprey: a replication suite for five predator-prey papers"
  authors:
    - name: The predprey contributors
manifest:
  - file: out/report.html
    comment: the report, with every table and figure
  - file: out/verdicts.csv
    comment: each published claim, with the computed value and the verdict
  - file: out/findings.csv
    comment: values that go beyond the papers
END
    awk '$2 !~ /\// && $3 ~ /^(figures\/.*svg|data\/.*csv)$/ { print "  - file: out/" $3 }' \
        "$out/.predprey-files" | LC_ALL=C sort -u
} >"$fresh/codecheck.yml"

if [ "$action" = write ]; then
    cp "$fresh/README.md" "$fresh/codecheck.yml" .
    cp "$out/figures/mondal2021/settling.svg" report/headline.svg
elif diff -u README.md "$fresh/README.md" && diff -u codecheck.yml "$fresh/codecheck.yml"; then
    echo "README.md and codecheck.yml are up to date."
else
    echo "README.md or codecheck.yml is stale; run make readme." >&2
    exit 1
fi
