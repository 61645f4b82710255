# The stability chart, from a sweep of a branch over a second parameter.
names = {{names chart-frame}}
set xlabel word(names, 1) noenhanced
set ylabel word(names, 2) noenhanced
set autoscale fix
set tics front
plot {{data chart-frame}} using 1:2 with points pointtype -1, \
     for [i=1:({{rows chart-unknown}} > 0)] {{file chart-unknown}} using 1:2:3 \
         with filledcurves fillcolor rgb "#BBBBBB" fillstyle solid border lw 1 title "not known", \
     for [i=1:({{rows chart-stable}} > 0)] {{file chart-stable}} using 1:2:3 \
         with filledcurves fillcolor rgb "#C9E4F5" fillstyle solid border lw 1 title "stable", \
     keyentry with boxes fillcolor rgb grey fillstyle empty title "unstable", \
     for [i=1:({{rows chart-hopf}} > 0)] {{file chart-hopf}} using 1:2 with points lt 1 title "Hopf", \
     for [i=1:({{rows chart-fold}} > 0)] {{file chart-fold}} using 1:2 with points lt 2 title "fold", \
     for [i=1:({{rows chart-branch}} > 0)] {{file chart-branch}} using 1:2 with points lt 3 \
         title "branch point"
