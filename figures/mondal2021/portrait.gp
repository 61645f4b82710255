# run: equilibria
# size: 720,420
# caption: The phase plane without delay, with every equilibrium, for $r = {{parameter r}}$,
#   $k = {{parameter k}}$, $A = {{parameter A}}$ and $m = {{parameter m}}$ (in this report,
#   the set S2).
{{include portrait.inc}}
