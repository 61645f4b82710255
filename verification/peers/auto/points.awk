# Prints the folds, branch points and Hopf points of AUTO's fort.7 as "KEY PARAMETER", each once and
# numbered by rising parameter. Those beyond `most`, or with a variable below `least`, are left out.
BEGIN { kind[1] = "branch"; kind[2] = "fold"; kind[3] = "hopf" }

function is_known(name,    k, i, gap) {
    for (k = 1; k <= count; k++) {
        gap = 0
        for (i = 5; i <= NF; i++) gap += (column[k, i] - $i) ^ 2
        if (gap < 1e-5 && (names[k] == name || name == "fold")) return 1
    }
    return 0
}

# The turn at a pitchfork is its branch point, and no fold. So the branch points are read first.
$1 != 0 && ($3 % 10) in kind && (NR == FNR) == ($3 % 10 == 1) && $5 <= most {
    for (i = 7; i <= NF; i++) if ($i < least) next
    if (is_known(kind[$3 % 10])) next
    names[++count] = kind[$3 % 10]
    for (i = 5; i <= NF; i++) column[count, i] = $i
}

END {
    for (k = 1; k <= count; k++) {
        number = 1
        for (j = 1; j <= count; j++) {
            gap = column[k, 5] - column[j, 5]
            number += names[j] == names[k] && (gap > 0 || (gap == 0 && j < k))
        }
        print names[k] number, column[k, 5]
    }
}
