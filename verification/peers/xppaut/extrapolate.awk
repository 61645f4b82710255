# Richardson extrapolation. Each key comes three times, for the steps h, h/2 and h/4; these weights
# cancel the terms in h and h^2.
BEGIN { split("1 -6 8", weight, " ") }

{ limit[$1] += weight[++seen[$1]] * $2 / 3 }

END { for (key in limit) printf "%s %.17g\n", key, limit[key] }
