#!/bin/sh
# Runs headless Chromium, offline and with a throwaway profile. $CHROMIUM names another binary.
set -eu
browser=${CHROMIUM:-}
for name in chromium chromium-browser google-chrome; do
    [ -n "$browser" ] || browser=$(command -v "$name" || true)
done
[ -n "$browser" ] || { echo "Chromium is not installed; set CHROMIUM to its path." >&2 && exit 1; }

profile=$(mktemp -d)
trap 'rm -rf "$profile"' EXIT
# Chromium will not start its sandbox as root.
[ "$(id -u)" -ne 0 ] || set -- --no-sandbox "$@"
"$browser" --headless --disable-gpu --disable-quic --no-first-run --disable-background-networking \
    --disable-component-update --disable-sync --host-resolver-rules='MAP * ~NOTFOUND' \
    --user-data-dir="$profile" "$@"
