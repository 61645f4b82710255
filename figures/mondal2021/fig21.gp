# run: bifurcation-diagram:tau1-alone
# size: 720,320
# caption: The least and greatest number of prey against $\tau_1$, for set III with $\tau_2 =
#   {{parameter tau2}}$. The branch starts by bending back, unstable; [a later
#   figure](#mondal2021-hysteresis-loop) enlarges that part.
species = "x"
published = {{published tau1-alone}}
{{include diagram.inc}}
