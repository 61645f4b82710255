# run: three-changes
# size: 860,380
# caption: The selective function for (a) one changed rate and (b) three. The changes
#   $(b_1, b_2, b_3)$ are 1: (3, 0, 0), 2: (0, 0.5, 0), 3: (0, 0, 10), 4: (−3, 0, 0), 5: (3, 0.1,
#   10) and 6: (−3, −0.1, −10), with $\varepsilon = {{parameter eps}}$. *Illustrated*, with
#   $\mu_0 = {{parameter mu0}}$, $\mu_{00} = {{parameter mu00}}$, $\mu_1 = {{parameter mu1}}$,
#   $\eta_1 = {{parameter eta1}}$, $\beta_1 = {{parameter beta1}}$, $d_1 = {{parameter d1}}$,
#   $d_2 = {{parameter d2}}$.
set multiplot layout 1, 2
set tmargin 2.5
set xlabel "prey density x of the member"; set ylabel "selective function S"
set xzeroaxis lt 8
set autoscale xfix
set xtics 0.1
set key width 0 samplen 2.5 maxrows 1
set label 1 "(a)" at screen 0.01, 0.96
plot {{data :curve1.selective}} using 1:2 with lines lt 1 title "1", \
     {{data :curve2.selective}} using 1:2 with lines lt 2 dt (10, 4) title "2", \
     {{data :curve3.selective}} using 1:2 with lines lt 3 dt (3, 4) title "3", \
     {{data :curve4.selective}} using 1:2 with lines lt 4 dt (12, 4, 3, 4) title "4"
set label 1 "(b)" at screen 0.51, 0.96
plot {{data selective}} using 1:2 with lines lt 1 title "5", \
     {{data :curve6.selective}} using 1:2 with lines lt 2 dt (10, 4) title "6"
unset multiplot
