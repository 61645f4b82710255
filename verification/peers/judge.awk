# Turns measurements into the table of cross-checks. The input has the columns
#     paper,quantity,program,version,ours,our error,theirs,theirs when coarser,their precision
# Exits with 1 if a row disagrees or proves nothing, or if there is no row.
BEGIN {
    FS = OFS = ","
    SAFETY = 3
    WIDEST = 0.001 # a tolerance beyond this share of the value would make agreement worthless
    print "paper,quantity,program,version,ours,theirs,difference,tolerance,outcome"
}

function abs(x) { return x < 0 ? -x : x }

function complain(text) {
    print $1 ": " $2 " (" $3 "): " text | "cat >&2"
    failed = 1
}

{
    for (i = 5; i <= 9; i++) {
        if (NF != 9 || $i !~ /^[-+]?[0-9.]+([eE][-+]?[0-9]+)?$/) {
            complain("\"" $i "\" is not a finite number")
            next
        }
    }
    difference = abs($5 - $7)
    tolerance = SAFETY * (abs($7 - $8) + abs($9) + $6)
    agrees = difference <= tolerance
    if (!agrees) {
        complain(sprintf("ours is %.12g, theirs %.12g, the tolerance %.1e", $5, $7, tolerance))
    } else if (tolerance > WIDEST * abs($7)) {
        complain(sprintf("the tolerance %.1e is too wide to test %.12g", tolerance, $7))
        agrees = 0
    }
    print $1, $2, $3, $4, sprintf("%.12g,%.12g,%.1e,%.1e", $5, $7, difference, tolerance),
        agrees ? "agrees" : "disagrees"
}

END { exit failed || NR == 0 }
