# run: bifurcation-diagram:tau2-alone
# size: 720,320
# caption: The least and greatest number of predators against $\tau_2$, for set III with $\tau_1 =
#   {{parameter tau1}}$.
species = "y"
published = {{published tau2-alone}}
{{include diagram.inc}}
