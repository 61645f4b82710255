# run: equilibria
# size: 720,420
# caption: The phase plane without delay, with every equilibrium, for set III.
set offsets graph 0.02, graph 0.02, graph 0.03, graph 0.03
set autoscale fix
{{include portrait.inc}}
