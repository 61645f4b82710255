# run: equilibria
# size: 720,420
# caption: The phase plane without delay, with every equilibrium, for $r = {{parameter r}}$,
#   $k = {{parameter k}}$, $A = {{parameter A}}$ and $m = {{parameter m}}$ (in this report,
#   the set S2).
set offsets graph 0.02, graph 0.02, graph 0.03, graph 0.03
set autoscale fix
{{include portrait.inc}}
