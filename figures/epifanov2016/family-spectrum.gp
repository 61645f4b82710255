# run: steady-family
# size: 860,360
# caption: The leading pair of eigenvalues along the family of equilibria, for
#   $l_2 = {{parameter l2}}$ and $\kappa = {{parameter kappa}}$. A family that came from a symmetry
#   would have the same spectrum everywhere.
set multiplot layout 1,2
set xlabel "share θ of v"
set ylabel "real part"
plot {{data members}} using "theta":"re" with linespoints linetype 7 pointtype 7
set ylabel "imaginary part"
plot {{data members}} using "theta":"im" with linespoints linetype 7 pointtype 7
unset multiplot
