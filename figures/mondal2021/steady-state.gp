# run: fear-and-refuge
# size: 760,340
# caption: The stable equilibrium against the level of fear and against the refuge, for set III.
{{include two-panels.inc}}
set xlabel "level of fear k"
set xrange [0:{{parameter k_max}}]
set title "m = {{parameter m}}"
plot {{data fear}} using "k":"x" with lines lt 1 title "prey x", \
     "" using "k":"y" with lines lt 2 dt (8, 3) title "predator y"
unset key
set xlabel "share in the refuge m"
set xrange [0:1]
set title "k = {{parameter k}}"
plot {{data refuge}} using "m":"x" with lines lt 1 title "prey x", \
     "" using "m":"y" with lines lt 2 dt (8, 3) title "predator y"
unset multiplot
