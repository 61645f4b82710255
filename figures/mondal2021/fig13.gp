# run: fear-and-refuge:no-food
# size: 720,340
# caption: Without the additional food the predator is lost at $m = {{refuge_limit|4f}}$, whatever
#   the level of fear. Set II with $A = {{parameter A}}$; illustrated, since the three values of
#   $k$ are our choice.
set xlabel "share in the refuge m"
set ylabel "predator y at equilibrium"
plot {{data :no-food-no-fear.refuge}} using "m":"y" with lines lt 7 \
         title "k = {{parameter :no-food-no-fear.k}}", \
     {{data refuge}} using "m":"y" with lines lt 2 dt (8, 3) title "k = {{parameter k}}", \
     {{data :no-food-more-fear.refuge}} using "m":"y" with lines lt 3 dt (2, 3) \
         title "k = {{parameter :no-food-more-fear.k}}"
