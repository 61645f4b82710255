# run: equilibria
# size: 680,640
# caption: The phase plane. On a nullcline one variable is at rest, so the equilibria lie where two of
#   different colours cross. Arrows and separatrices are drawn for flows without delays.
names = {{names window}}
stats {{data window}} using 1 name "X" nooutput
stats {{data window}} using 2 name "Y" nooutput
wide = X_max - X_min
high = Y_max - Y_min

# Curves 1 and 2 are the nullclines, 3 and 4 the separatrices, 5 and 6 the cycles, and 7 a switch.
array entry_name[11] = [word(names, 1)." at rest", word(names, 2)." at rest", "into a saddle", \
                        "out of a saddle", "stable cycle", "unstable cycle", "switch or reset", \
                        "stable", "saddle", "unstable", "undecided"]
array colour[7] = [blue, vermilion, green, purple, black, black, grey]
array thickness[7] = [1.8, 1.8, 1.6, 1.6, 2.8, 1.8, 1.2]
array symbol[4] = [7, 13, 6, 4]
array has[11] = [0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0]
if ({{rows curves}} > 0) {
    stats {{file curves}} using (has[int($1)] = 1) nooutput
}
kind(unstable, neutral, kinked) = kinked > 0 || (neutral > 0 && unstable == 0) ? 4 : \
                                  unstable > 1 || neutral > 0 ? 3 : unstable + 1
is_shown(x, y) = X_min <= x && x <= X_max && Y_min <= y && y <= Y_max
points = {{rows equilibria}}
array key[points + 1]
array at_x[points + 1]
array at_y[points + 1]
if (points > 0) {
    stats {{file equilibria}} using (m = int($0) + 1, key[m] = strcol(1), at_x[m] = $6, at_y[m] = $7, \
        is_shown($6, $7) ? has[7 + int(kind($2, $3, $5))] = 1 : 0) nooutput
}
do for [m = 1:points] {
    crowded = sum [j = 1:m - 1] (abs(at_x[j] - at_x[m]) < 0.05 * wide && abs(at_y[j] - at_y[m]) < 0.035 * high)
    if (is_shown(at_x[m], at_y[m]) && crowded < 2) {
        set label key[m] at at_x[m] + (crowded ? -0.03 : 0.03) * wide, at_y[m] + 0.028 * high \
            center font ",12" boxed front
    }
}
set style textbox opaque noborder margins 0.3, 0.3

# The legend is laid out by hand, since gnuplot's own miscounts entries that may be absent.
key_rows = (int(sum [k = 1:11] has[k]) + 3) / 4
key_x(e) = 0.09 + 0.225 * (e / key_rows)
key_y(e) = 0.975 - 0.033 * (e % key_rows)
e = 0
do for [k = 1:11] {
    if (has[k] && k <= 7) {
        set arrow from screen key_x(e), screen key_y(e) rto screen 0.04, screen 0 nohead \
            lc rgb colour[k] lw thickness[k] dt k == 6 ? 2 : 1
    }
    if (has[k] && k > 7) {
        set label "" at screen key_x(e) + 0.02, screen key_y(e) point pt symbol[k - 7] ps 1.1 lw 1.8 lc rgb black
    }
    if (has[k]) {
        set label entry_name[k] at screen key_x(e) + 0.05, screen key_y(e) font ",13" noenhanced
        e = e + 1
    }
}
unset key
set tmargin at screen 0.965 - 0.033 * key_rows

set xrange [X_min - 0.025 * wide:X_max]
set yrange [Y_min - 0.025 * high:Y_max]
set xlabel word(names, 1) noenhanced
set ylabel word(names, 2) noenhanced
set clip two
plot {{data window}} using 1:2 with points pt -1, \
     for [j = 1:({{rows arrows}} > 0)] {{file arrows}} using 1:2:3:4 \
         with vectors head filled size screen 0.009, 22 fixed lw 0.8 lc rgb "#AAAAAA", \
     for [k = 1:7] for [j = 1:has[k]] {{file curves}} using 2:($1 == k ? $3 : NaN) \
         with lines lc rgb colour[k] lw thickness[k] dt k == 6 ? 2 : 1, \
     for [j = 1:(points > 0)] {{file equilibria}} using 6:7 with points pt 7 ps 1.1 lc rgb "white", \
     for [k = 1:4] for [j = 1:has[7 + k]] {{file equilibria}} using 6:(kind($2, $3, $5) == k ? $7 : NaN) \
         with points pt symbol[k] ps 1.1 lw 1.8 lc rgb black
