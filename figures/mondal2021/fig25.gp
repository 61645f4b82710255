# run: bifurcation-diagram:tau2-given-tau1
# size: 720,320
# caption: The least and greatest number of prey against $\tau_2$, for set III with $\tau_1 =
#   {{parameter tau1}}$.
species = "x"
published = {{published tau2-given-tau1}}
{{include diagram.inc}}
