# run: escape
# size: 860,440
# caption: The course from an arrival at $x_0 = {{parameter x0}}$ with $c = {{parameter c}}$, on a
#   logarithmic scale. Each gap in the predator's curve is an absence from the patch; up to
#   $t = {{parameter t_end}}$ there are {{departures}}. Each small ripple is a partial migration, and at
#   most 200 are drawn.
set logscale y
set xlabel "time t"
set ylabel "population"
plot {{data course}} using "t":"x" with lines lt 1 lw 1.5 title "prey x", \
     "" using "t":(column("curve") < 2 ? column("y") : NaN) with lines lt 2 lw 1.5 title "predator y"
