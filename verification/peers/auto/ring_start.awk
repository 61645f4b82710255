# Reads rows "t u v w" and prints their last lap, from one maximum of v + w to the next, with each
# density repeated at all the `nodes`. AUTO starts from that as from a numerically known orbit.
{ row[NR] = $0; total[NR] = $3 + $4 }

END {
    for (i = NR - 1; i > 1 && peaks < 2; i--) {
        if (total[i] > total[i - 1] && total[i] >= total[i + 1]) peak[++peaks] = i
    }
    if (peaks < 2) exit 1
    for (i = peak[2]; i <= peak[1]; i++) {
        split(row[i], field, " ")
        printf "%s", field[1]
        for (species = 2; species <= 4; species++) {
            for (r = 0; r < nodes; r++) printf " %s", field[species]
        }
        print ""
    }
}
