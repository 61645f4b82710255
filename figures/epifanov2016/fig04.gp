# run: cycle:table2-c
# size: 860,400
# caption: The cycles C and E of table 2, projected on the prey and each predator at the centre, for
#   $l_2 = {{parameter l2}}$, $k_3 = {{parameter k3}}$ and $\kappa = {{parameter kappa}}$. The predator $w$ prevails on C and $v$ on E.
set multiplot layout 1,2
set xlabel "prey U"
set yrange [0:1.25]
do for [predator in "V W"] {
    set ylabel "predator " . predator
    plot {{data centre}} using "U":(column(predator)) with lines linetype 1 title "C", \
        {{data :table2-e.centre}} using "U":(column(predator)) with lines linetype 5 dashtype 2 \
            title "E"
}
unset multiplot
