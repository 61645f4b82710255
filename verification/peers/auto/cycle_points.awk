# Prints the points on the cycles of AUTO's fort.7 under predprey's keys, in the order met, and then the
# last parameter and period.
BEGIN { key[5] = "cycle_fold"; key[6] = "cycle_branch"; key[7] = "doubling"; key[8] = "torus" }

$1 == 0 && $2 == "PT" { gsub(/(MAX|MIN) /, "MAX_"); for (i = 1; i <= NF; i++) place[$i] = i }
$1 != 0 { kind = $3 % 10; parameter = $5; period = $place["PERIOD"] }
$1 != 0 && kind in key { print key[kind] (++count[kind]), $5 }

END { print "parameter", parameter; print "period", period }
