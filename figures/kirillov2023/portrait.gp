# run: phase-portrait
# size: 720,560
# caption: Phase portrait at $\lambda = {{parameter lambda}}$, illustrated with $a = {{parameter a}}$,
#   $b = {{parameter b}}$, $m = {{parameter m}}$, $k = {{parameter k}}$, $c = {{parameter c}}$. The ray
#   is dashed, and its sliding segment, from $Q$ to $\tilde Q$, is bold. When $P$ lies on the side of
#   the refuge, where its equations do not act, trajectories end at $\tilde P$.
{{include portrait.inc}}
