# run: fear-and-refuge:food
# size: 760,340
# caption: Fear lowers both populations, (a) with and (b) without the additional food. The other
#   coefficients are those of set II.
{{include two-panels.inc}}
set xlabel "level of fear k"
set title "(a) A = {{parameter A}}"
plot {{data fear}} using "k":"x" with lines lt 1 title "prey x", \
     "" using "k":"y" with lines lt 2 dt (8, 3) title "predator y"
unset key
set title "(b) A = {{parameter :no-food.A}}"
plot {{data :no-food.fear}} using "k":"x" with lines lt 1 title "prey x", \
     "" using "k":"y" with lines lt 2 dt (8, 3) title "predator y"
unset multiplot
