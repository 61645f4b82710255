# run: phase-portrait:below
# size: 720,560
# caption: Phase portrait below the critical value, at $\lambda = {{parameter lambda}}$, illustrated
#   with $a = {{parameter a}}$, $b = {{parameter b}}$, $m = {{parameter m}}$, $k = {{parameter k}}$,
#   $c = {{parameter c}}$. The ray is dashed, and its sliding segment is bold. Trajectories slide down
#   to $Q$, leave the ray there, and spiral into $P$.
{{include portrait.inc}}
