# run: chart
# size: 760,680
# caption: The chart in two parameters. Each shade names the equilibria that are stable there. A curve
#   is bold where it bounds a stable equilibrium, and thin where that is unstable on both sides.
names = {{names frame}}
stats {{data frame}} using 1 name "X" nooutput
stats {{data frame}} using 2 name "Y" nooutput
stats {{data frame}} using 3 name "M" nooutput
set xlabel word(names, 1) noenhanced
set ylabel word(names, 2) noenhanced

# Which kinds of curves and points there are, and the names of the regions.
shades = {{rows legend}}
array title[shades]
array region[shades]
stats {{data legend}} using (k = int($0) + 1, title[k] = strcol(1), region[k] = $2, 0) nooutput
# Hopf and flip curves have three styles each: supercritical, subcritical and without a direction.
style(kind, direction) = int(word("1 4 5 6 7 10", int(kind))) + \
                         (kind != 1 && kind != 5 ? 0 : direction < 0 ? 0 : direction > 0 ? 1 : 2)
hopf = M_max > 0 ? "Neimark–Sacker" : "Hopf"
array curve_title[10] = ["supercritical ".hopf, "subcritical ".hopf, hopf, "fold", "branch point", \
                         "on a switch", "supercritical flip", "subcritical flip", "flip", "Turing"]
array curve_colour[10] = [vermilion, "#882255", orange, blue, black, grey, green, "#117733", \
                          "#44AA99", green]
array curve_dash[10] = [1, 12, 13, 1, 14, 1, 1, 12, 13, 1]
set dashtype 12 (6, 4); set dashtype 13 (1, 3); set dashtype 14 (10, 3, 2, 3)
styles = |curve_title|
array has_curve[2 * styles]
do for [s = 1:2 * styles] { has_curve[s] = 0 }
if ({{rows curves}} > 0) {
    stats {{file curves}} using (has_curve[style($4, $5) + styles * ($6 > 0)] = 1) nooutput
}
array point_title[8] = ["Bogdanov–Takens", "cusp", "Bautin", "double Hopf", "zero–Hopf", \
                        "Turing–Hopf", "strong resonance", "curve lost"]
array point_type[8] = [5, 9, 7, 13, 11, 15, 6, 2]
array has_point[8] = [0, 0, 0, 0, 0, 0, 0, {{rows lost}} > 0]
if ({{rows points}} > 0) {
    stats {{file points}} using (has_point[int($4)] = 1) nooutput
}

# Paul Tol's light colours, which readers with colour blindness can tell apart. After them come patterns.
tints = "#BBDDF5 #F1E5A8 #A5DDCB #FFCCD6 #C9C2E8 #D5DF8F #F5BBA0 #99B8E0"
order(k) = sum [j = 1:k] (title[j] ne "none" && title[j] ne "not known")
tint(k) = title[k] eq "none" ? "#FFFFFF" : title[k] eq "not known" ? grey : \
          word(tints, (order(k) - 1) % 8 + 1)
is_plain(k) = title[k] eq "none" || (title[k] ne "not known" && order(k) <= 8)
pattern(k) = title[k] eq "not known" ? 1 : 4 + (order(k) - 9) / 8 % 4
label(k) = title[k] eq "none" ? "no stable equilibrium" : \
           title[k] eq "not known" || strstrt(title[k], "(undecided)") || strstrt(title[k], "(neutral)") ? \
           title[k] : "stable: ".title[k]

# The legend is laid out by hand, since gnuplot's own miscounts the entries of loops.
longest = M_max > 0 ? 28 : 20
do for [k = 1:shades] { longest = strlen(label(k)) > longest ? strlen(label(k)) : longest }
columns = longest > 38 ? 1 : longest > 22 ? 2 : 3
entries = shades + (sum [k = 1:8] has_point[k]) + \
          sum [s = 1:styles] (has_curve[s] || has_curve[s + styles])
key_rows = (entries + columns - 1) / columns
set tmargin at screen 0.97 - 0.031 * key_rows
unset key
left(e) = 0.05 + 0.93 * (e / key_rows) / columns
level(e) = 0.975 - 0.031 * (e % key_rows)
e = 0
entry = 'set label said at screen left(e) + 0.06, screen level(e) noenhanced; e = e + 1'
do for [k = 1:shades] {
    set object k rectangle from screen left(e), screen level(e) - 0.011 \
        to screen left(e) + 0.05, screen level(e) + 0.011 fillcolor rgb tint(k) lw 0.6
    if (is_plain(k)) {
        set object k fillstyle solid border lc rgb grey
    } else {
        set object k fillstyle pattern pattern(k)
    }
    said = label(k); eval entry
}
do for [s = 1:styles] {
    if (has_curve[s] || has_curve[s + styles]) {
        set arrow from screen left(e), screen level(e) rto screen 0.05, screen 0 nohead \
            lc rgb curve_colour[s] dt curve_dash[s] lw has_curve[s] ? 2.6 : 0.9
        said = curve_title[s]; eval entry
    }
}
do for [k = 1:8] {
    if (has_point[k]) {
        set label "" at screen left(e) + 0.025, screen level(e) point pt point_type[k] ps 0.9 lc rgb black
        said = point_title[k]; eval entry
    }
}

if (X_min > 0 && X_max > 1000 * X_min) { set logscale x }
if (Y_min > 0 && Y_max > 1000 * Y_min) { set logscale y }
set xrange [X_min:X_max]
set yrange [Y_min:Y_max]
set border 15 front
set tics front
set rmargin 4
within(k, value) = $4 == region[k] ? value : NaN
along(s, is_thin) = style($4, $5) == s && ($6 > 0) == is_thin ? $2 : NaN
plot for [k = 1:shades] for [j = 1:is_plain(k)] {{data regions}} using 1:(within(k, $2)):3 \
         with filledcurves fillcolor rgb tint(k) fillstyle solid border lw 0.6, \
     for [k = 1:shades] for [j = 1:!is_plain(k)] {{data regions}} using 1:(within(k, $2)):3 \
         with filledcurves fillcolor rgb tint(k) fillstyle pattern pattern(k) noborder, \
     for [s = 1:styles] for [j = 1:has_curve[s + styles]] {{file curves}} using 1:(along(s, 1)) \
         with lines lc rgb curve_colour[s] dt curve_dash[s] lw 0.9, \
     for [s = 1:styles] for [j = 1:has_curve[s]] {{file curves}} using 1:(along(s, 0)) \
         with lines lc rgb curve_colour[s] dt curve_dash[s] lw 2.6, \
     for [k = 1:7] for [j = 1:has_point[k]] {{file points}} using 2:($4 == k ? $3 : NaN) \
         with points pt point_type[k] ps 0.9 lc rgb black, \
     for [j = 1:({{rows lost}} > 0)] {{file lost}} using 1:2 with points pt point_type[8] lc rgb black
