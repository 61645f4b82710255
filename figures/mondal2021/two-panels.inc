# The frame for two sweeps side by side, under one legend.
set ylabel "equilibrium density"
set yrange [0:*]
set multiplot layout 1,2 margins 0.09, 0.98, 0.17, 0.8 spacing 0.1
set key at screen 0.53, 0.99 center top horizontal maxrows 1
