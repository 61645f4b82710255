# run: turing
# caption: Along the parameter, the growth of a uniform disturbance of the coexistence equilibrium,
#   and that of the fastest wave where one stands out. That passes 0 at a Turing threshold.
stats {{data crest}} using (valid(3)) name "CREST" nooutput
stats {{data crest}} using 4 name "MARK" nooutput
set autoscale xfix
set offsets 0, 0, graph 0.03, graph 0.03
set xlabel word({{names crest}}, 1) noenhanced
set ylabel "growth Re λ"
set xzeroaxis lt 8 dt 2
plot {{data crest}} using 1:2 with lines lt 1 title "uniform", \
     for [i = 1:int(CREST_max)] {{data crest}} using 1:($4 == 0 ? column(3) : NaN) with lines lt 2 \
         title "fastest wave", \
     for [i = 1:int(MARK_max)] {{data crest}} using 1:($4 == 1 ? 0 : NaN) with points lt 7 pt 7 \
         ps 1.1 title "threshold"
