# run: turing
# size: 720,500
# caption: The dispersion relation: how fast a wave grows on the uniform equilibrium, and its
#   frequency. Waves above the dashed line grow. Dots mark the modes that fit a given length.
stats {{data dispersion}} using 2 name "G" nooutput
stats {{data dispersion}} using 3 name "W" nooutput
stats {{data dispersion}} using 4 name "FITS" nooutput
span = G_max > G_min ? G_max - G_min : 1
set autoscale xfix
set multiplot
set lmargin at screen 0.14; set rmargin at screen 0.96
set tmargin at screen 0.96; set bmargin at screen 0.42
set yrange [(G_min < 0 ? G_min : 0) - 0.05 * span:(G_max > 0 ? G_max : 0) + 0.08 * span]
set format x ""
set ylabel "growth Re λ"
set xzeroaxis lt 8 dt 2
plot {{data dispersion}} using 1:($4 == 0 ? $2 : NaN) with lines lt 1, \
     for [i = 1:int(FITS_max)] {{data dispersion}} using 1:($4 == 1 ? $2 : NaN) with points lt 2 pt 7
set tmargin at screen 0.37; set bmargin at screen 0.15
top = W_max > 0 ? W_max : 1
set yrange [-0.08 * top:1.08 * top]
power = 10.0**floor(log10(top / 2.0))
set ytics power * (top > 10 * power ? 5 : top > 4 * power ? 2 : 1)
unset xzeroaxis
set format x "% h"
set xlabel "wavenumber k"
set ylabel "frequency |Im λ|"
plot {{data dispersion}} using 1:($4 == 0 ? $3 : NaN) with lines lt 3
unset multiplot
