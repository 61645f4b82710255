# run: bifurcation-diagram:tau1-given-tau2
# size: 720,560
# caption: The least and greatest number of prey (above) and predators (below) against $\tau_1$,
#   for set III with $\tau_2 = {{parameter tau2}}$.
published = {{published tau1-given-tau2}}
set lmargin 8
set multiplot layout 2,1
species = "x"
{{include diagram.inc}}
unset key
species = "y"
{{include diagram.inc}}
unset multiplot
