# Prints an XPPAUT model with `settings`, "NAME=VALUE NAME=VALUE...", in place of its own values.
BEGIN {
    for (i = split(settings, pairs, " "); i > 0; i--) {
        split(pairs[i], pair, "=")
        wanted[pair[1]] = pair[2]
    }
}

/^(par|init|@) / {
    line = $1
    count = split($2, pairs, ",")
    for (i = 1; i <= count; i++) {
        split(pairs[i], pair, "=")
        known[pair[1]] = 1
        line = line (i > 1 ? "," : " ") pair[1] "=" (pair[1] in wanted ? wanted[pair[1]] : pair[2])
    }
    $0 = line
}

{ print }

END {
    for (name in wanted) {
        if (!(name in known)) {
            print FILENAME " has no setting " name | "cat >&2"
            exit 1
        }
    }
}
