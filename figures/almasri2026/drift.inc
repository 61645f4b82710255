set multiplot layout 1, 2
set tmargin 4.5; set rmargin 4
set key vertical maxrows 3 width 0
set label 1 "(a)" at screen 0.01, 0.96
set xlabel "time t"; set ylabel "share"
set xtics t_shown / 2.0
set xrange [0:t_shown]
set yrange [0:*]
plot {{data shares}} using "t":"u" with lines lt 1 title "prey", \
     "" using "t":"v" with lines lt 2 title "predator", \
     "" using "t":"w" with lines lt 3 title "superpredator"
set label 1 "(b)" at screen 0.51, 0.96
set xrange [*:*]
set xlabel "member s"; set ylabel "imbalance m × 10^4"
stats [*:*][*:*] {{data imbalance}} using "s" nooutput
set xtics 10.0 ** floor(log10(STATS_max - STATS_min)) * 2
set yrange [*<0:0<*]
set xzeroaxis lt 8
plot {{data imbalance}} using "s":(1e4 * column("m")) with lines lt 7 title "steady states", \
     "" using "s":(1e4 * column("theory")) with lines lt 4 dt 2 title "second-order theory", \
     {{data drift}} using "s":(1e4 * column("m")) with points lt 5 pt 7 title "run in time"
unset multiplot
