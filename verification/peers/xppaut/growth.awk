# The growth rate and frequency of the oscillation in the last column, sampled `interval` apart.
# Samples of exp(growth t) cos(frequency t + phase) obey s[i] = p s[i-1] + q s[i-2], where
# q = -exp(2 growth interval) and p = 2 sqrt(-q) cos(frequency interval). Least squares gives p, q.
NR > 2 {
    aa += a * a; ab += a * b; bb += b * b
    as += a * $NF; bs += b * $NF
}

{ b = a; a = $NF }

END {
    p = (as * bb - bs * ab) / (aa * bb - ab * ab)
    q = (bs * aa - as * ab) / (aa * bb - ab * ab)
    if (p * p + 4 * q >= 0) {
        print "the disturbance does not oscillate" | "cat >&2"
        exit 1
    }
    printf "growth %.17g\n", log(-q) / (2 * interval)
    printf "frequency %.17g\n", atan2(sqrt(-p * p - 4 * q), p) / interval
}
