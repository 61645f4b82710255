# The frame for two sweeps side by side, under one legend.
set ylabel "equilibrium density"
set yrange [0:*]
set tmargin 3.2
set title offset 0, -0.7
set key at screen 0.54, 0.99 center top vertical maxrows 1
set multiplot layout 1,2
