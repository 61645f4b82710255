# run: fear-and-refuge:food
# size: 760,340
# caption: A larger refuge lowers the number of predators, (a) with and (b) without fear, but the
#   additional food keeps them alive. The other coefficients are those of set II.
{{include two-panels.inc}}
set xlabel "share in the refuge m"
set title "(a) k = {{parameter k}}"
plot {{data refuge}} using "m":"x" with lines lt 1 title "prey x", \
     "" using "m":"y" with lines lt 2 dt (8, 3) title "predator y"
unset key
set title "(b) k = {{parameter :food-no-fear.k}}"
plot {{data :food-no-fear.refuge}} using "m":"x" with lines lt 1 title "prey x", \
     "" using "m":"y" with lines lt 2 dt (8, 3) title "predator y"
unset multiplot
