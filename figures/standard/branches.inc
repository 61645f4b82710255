# Branches of equilibria and families of cycles, in at most `panels` panels of a figure that is
# `width` by `height` pixels.
names = {{names branch}}
count = words(names) - 2 < panels ? words(names) - 2 : panels
cycles = {{rows cycles}} > 0
# A forced model has no equilibria.
rests = {{rows branch}} > 0
S_min = 1; S_max = 0; C_min = 1; C_max = 0; P_min = 1e308; P_max = -1e308
if (rests) {
    stats {{file branch}} using 2 name "S" nooutput
    stats {{file branch}} using 1 name "P" nooutput
}
if (cycles) {
    stats {{file cycles}} using 2 name "C" nooutput
    stats {{file cycles}} using 1 nooutput
    P_min = STATS_min < P_min ? STATS_min : P_min
    P_max = STATS_max > P_max ? STATS_max : P_max
}
if (!rests && !cycles) { P_min = 0; P_max = 1 }
is_wide = P_min > 0 && P_max > 1000 * P_min
along(p) = is_wide ? log(p / P_min) / log(P_max / P_min) : (p - P_min) / (P_max - P_min)

# The points: the stem of each kind's keys, its name, and its symbol.
stems = "hopf fold branch doubling torus cycle_fold cycle_branch homoclinic switch"
array kind_name[9] = ["Hopf point", "fold", "branch point", "period doubling", "torus point", \
                      "fold of cycles", "branch point of cycles", "infinite period", "switch"]
array kind_type[9] = [7, 9, 5, 13, 15, 8, 4, 3, 2]
kind_of(key) = sum [k = 1:9] (strstrt(key, word(stems, k)) == 1 ? k : 0)
marks = {{rows points}}
array has_kind[9] = [0, 0, 0, 0, 0, 0, 0, 0, 0]
array mark_key[marks + 1]
array mark_x[marks + 1]
array mark_y[marks + 1]
array label_x[marks + 1]
array label_y[marks + 1]
array label_panel[marks + 1]
if (marks > 0) {
    stats {{file points}} using (m = int($0) + 1, mark_key[m] = strcol(1), label_panel[m] = 0, \
                                 label_x[m] = 0, label_y[m] = 0, \
                                 has_kind[int(kind_of(strcol(1)))] = 1) nooutput
}

# The legend is laid out by hand, since gnuplot's own miscounts entries that may be absent.
array line_name[4] = ["stable equilibrium", "unstable equilibrium", "stable cycle", "unstable cycle"]
array has_line[4] = [S_max > 0, S_min < 1, C_max > 0, C_min < 1]
entries = (sum [k = 1:4] has_line[k]) + (sum [k = 1:9] has_kind[k])
key_rows = (int(entries) + 2) / 3
key_x(e) = 0.12 + 0.28 * (e / key_rows)
key_y(e) = 1 - (16.0 + 21 * (e % key_rows)) / height
e = 0
do for [k = 1:4] {
    if (has_line[k]) {
        set arrow from screen key_x(e), screen key_y(e) rto screen 0.045, screen 0 nohead \
            lt (k + 1) / 2 lw k % 2 ? 2.5 : 1.5 dt k % 2 ? 1 : 2
        set label line_name[k] at screen key_x(e) + 0.055, screen key_y(e) font ",13"
        e = e + 1
    }
}
do for [k = 1:9] {
    if (has_kind[k]) {
        set label "" at screen key_x(e) + 0.022, screen key_y(e) point pt kind_type[k] ps 0.9 lw 1.5 lc rgb black
        set label kind_name[k] at screen key_x(e) + 0.055, screen key_y(e) font ",13"
        e = e + 1
    }
}
unset key

top = 1 - (18.0 + 21 * key_rows) / height
across = 0.79 * width
upward = ((top - 0.13) - 0.035 * (count - 1)) / count * height
# In pixels: half the width of a key, and whether it may stand with its centre at (x, y).
half(m) = 3.6 * strlen(mark_key[m]) + 2
is_free(m, x, y) = x > half(m) && x < across + 20 - half(m) && y > 7 && y < upward && 0 == sum [j = 1:marks] \
    ((abs(x - mark_x[j]) < half(m) + 5 && abs(y - mark_y[j]) < 12) || \
     (label_panel[j] == i && abs(x - label_x[j]) < half(m) + half(j) && abs(y - label_y[j]) < 14))

set multiplot layout count, 1 margins 0.16, 0.95, 0.13, top spacing 0, 0.035
set format x ""
do for [i = 1:count] {
    unset logscale x
    set xrange [*:*]
    set yrange [*:*]
    low = 1e308
    high = -1e308
    if (rests) {
        stats {{file branch}} using i + 2 nooutput
        low = STATS_min
        high = STATS_max
        # A branch that runs off to infinity is cut short: the scale is that of points at even steps.
        array seen[2] = [high, low]
        previous = -1
        take(v) = (seen[1] = v < seen[1] ? v : seen[1], seen[2] = v > seen[2] ? v : seen[2])
        stats {{file branch}} using (abs(along($1) - previous) > 0.003 ? take(column(i + 2)) : 0, \
                                     previous = along($1)) nooutput
        if (seen[2] > seen[1] && high - low > 5 * (seen[2] - seen[1])) {
            low = seen[1]
            high = seen[2]
        }
    }
    if (cycles) {
        stats {{file cycles}} using 2 * i + 2 nooutput
        low = STATS_min < low ? STATS_min : low
        stats {{file cycles}} using 2 * i + 3 nooutput
        high = STATS_max > high ? STATS_max : high
    }
    if (low > high) { low = high = 0 }
    # gnuplot would warn of a variable that is constant.
    size = abs(high) + abs(low)
    span = size < 1e-250 ? 1 : high - low > 1e-4 * size ? high - low : size
    bottom = (low + high) / 2 - 0.6 * span

    # Each key stands in the first panel that has room for it beside its point.
    if (marks > 0) {
        stats {{file points}} using (m = int($0) + 1, mark_x[m] = across * along($2), \
                                     mark_y[m] = upward * (column(i + 2) - bottom) / (1.25 * span)) nooutput
    }
    do for [m = 1:(marks <= 60 ? marks : 0)] {
        do for [side = 0:5] {
            x = mark_x[m] + (side % 3 - 1) * (half(m) + 3) * (side < 3 ? 1 : -1)
            y = mark_y[m] + (side < 3 ? 13 : -13)
            if (label_panel[m] == 0 && mark_key[m] ne "switch" && is_free(m, x, y)) {
                label_panel[m] = i
                label_x[m] = x
                label_y[m] = y
                set label mark_key[m] at graph x / across, graph y / upward center font ",12" noenhanced front
            }
        }
    }

    set xrange [P_min:P_max]
    if (is_wide) { set logscale x }
    set yrange [bottom:bottom + 1.25 * span]
    rough = span * (count + 1) / 14.0
    power = 10.0**floor(log10(rough))
    set ytics power * (rough > 5 * power ? 10 : rough > 2 * power ? 5 : 2)
    set ylabel word(names, i + 2) noenhanced
    if (i == count) {
        set format x "% h"
        set xlabel word(names, 1) noenhanced
    }
    plot bottom with points pt -1, \
         for [k = 1:has_line[2]] {{file branch}} using 1:($2 > 0 ? NaN : column(i + 2)) \
             with lines lt 1 lw 1.5 dt 2, \
         for [k = 1:has_line[1]] {{file branch}} using 1:($2 > 0 ? column(i + 2) : NaN) \
             with lines lt 1 lw 2.5, \
         for [k = 1:2 * has_line[4]] {{file cycles}} using 1:($2 > 0 ? NaN : column(2 * i + 1 + k)) \
             with lines lt 2 lw 1.5 dt 2, \
         for [k = 1:2 * has_line[3]] {{file cycles}} using 1:($2 > 0 ? column(2 * i + 1 + k) : NaN) \
             with lines lt 2 lw 2.5, \
         for [k = 1:(marks > 0)] {{file points}} using 2:i + 2:(kind_type[int(kind_of(strcol(1)))]) \
             with points pt variable ps 0.9 lw 1.5 lc rgb black
    unset label
    unset arrow
}
unset multiplot
