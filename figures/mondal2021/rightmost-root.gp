# run: three-routes
# size: 720,380
# caption: The real part of the rightmost characteristic root against the varied delay; $E^*$ is
#   stable where it is negative. The held delays are $\tau_1 = {{parameter tau1}}$ and $\tau_2 =
#   {{parameter tau2}}$, for set III. The lowest third of each curve's delays is left out.
array names = ["τ₂ alone", "τ₁ alone", "τ₂ with τ₁ held", "τ₁ with τ₂ held"]
array types = [7, 3, 4, 5]
set xlabel "varied delay"
set ylabel "Re λ"
set xzeroaxis lt 8
set key vertical maxrows 2
plot for [i=1:4] {{data scan}} every ::8 \
         using "delay":(column("case") == i - 1 ? column("real_part") : NaN) \
         with linespoints lt types[i] lw 1.5 ps 0.6 title names[i]
