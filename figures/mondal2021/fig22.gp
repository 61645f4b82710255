# run: bifurcation-diagram:tau1-alone
# size: 720,320
# caption: The least and greatest number of predators against $\tau_1$, for set III with $\tau_2 =
#   {{parameter tau2}}$.
species = "y"
published = {{published tau1-alone}}
{{include diagram.inc}}
